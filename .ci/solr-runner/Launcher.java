import java.io.File;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.apache.solr.embedded.JettyConfig;
import org.apache.solr.embedded.JettySolrRunner;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;

/** Arguments: HOME SCRATCH PORT [CLOUD_PORT...]. JettySolrRunner listens on loopback only. */
public class Launcher {
  private static final String LOOPBACK = "127.0.0.1";
  private static final String CLOUD =
      """
      <solr><solrcloud>
        <str name="host">127.0.0.1</str>
        <int name="hostPort">%s</int>
        <str name="hostContext">solr</str>
      </solrcloud></solr>""";

  public static void main(String[] arguments) throws Exception {
    Path scratch = Path.of(arguments[1]);
    if (arguments.length > 3) {
      Properties cloud = new Properties();
      cloud.setProperty("zkHost", startZooKeeper(scratch.resolve("zookeeper").toFile()));
      for (int n = 3; n < arguments.length; n++) {
        startNode(scratch.resolve("node" + n), CLOUD.formatted(arguments[n]), cloud, arguments[n]);
      }
    }
    // The lone node comes last, so that all is up when it answers.
    startNode(Path.of(arguments[0]), "<solr/>", new Properties(), arguments[2]);
    Thread.currentThread().join();
  }

  /** Started here and not by MiniSolrCloudCluster, to choose the address that it listens on. */
  private static String startZooKeeper(File data) throws Exception {
    ServerCnxnFactory listener =
        ServerCnxnFactory.createFactory(new InetSocketAddress(LOOPBACK, 0), 100);
    listener.startup(new ZooKeeperServer(data, data, 3000));
    return LOOPBACK + ":" + listener.getLocalPort();
  }

  private static void startNode(Path home, String solrXml, Properties settings, String port)
      throws Exception {
    Files.writeString(Files.createDirectories(home).resolve("solr.xml"), solrXml);
    JettyConfig jetty = JettyConfig.builder().setPort(Integer.parseInt(port)).build();
    new JettySolrRunner(home.toString(), (Properties) settings.clone(), jetty).start();
  }
}
