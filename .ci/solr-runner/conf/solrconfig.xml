<config>
  <luceneMatchVersion>9.12</luceneMatchVersion>
  <statsCache class="${statsCache:org.apache.solr.search.stats.LocalStatsCache}"/>
  <updateHandler class="solr.DirectUpdateHandler2"><updateLog/></updateHandler>
  <requestHandler name="/select" class="solr.SearchHandler"/>
  <!-- Defaults as a shop might tune them, which must not change what the back end finds. -->
  <requestHandler name="/tuned" class="solr.SearchHandler">
    <lst name="defaults">
      <str name="defType">edismax</str>
      <str name="q.op">AND</str>
      <str name="mm">100%</str>
      <str name="sort">id desc</str>
      <str name="fl">id</str>
      <str name="wt">xml</str>
      <str name="json.nl">map</str>
    </lst>
  </requestHandler>
</config>
