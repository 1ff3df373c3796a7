// The parts of analysis-common that the tests use: Lucene's own classes, under the usual names.
package ci;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.core.WhitespaceTokenizer;
import org.apache.lucene.analysis.en.EnglishAnalyzer;
import org.apache.lucene.analysis.pattern.PatternCaptureGroupTokenFilter;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.index.analysis.PreBuiltAnalyzerProviderFactory;
import org.elasticsearch.index.analysis.TokenFilterFactory;
import org.elasticsearch.index.analysis.TokenizerFactory;
import org.elasticsearch.indices.analysis.AnalysisModule.AnalysisProvider;
import org.elasticsearch.indices.analysis.PreBuiltCacheFactory.CachingStrategy;
import org.elasticsearch.plugins.AnalysisPlugin;
import org.elasticsearch.plugins.Plugin;

class Analysis {
  public static class Parts extends Plugin implements AnalysisPlugin {
    @Override
    public List<PreBuiltAnalyzerProviderFactory> getPreBuiltAnalyzerProviderFactories() {
      return List.of(
          new PreBuiltAnalyzerProviderFactory(
              "english", CachingStrategy.LUCENE, EnglishAnalyzer::new));
    }

    @Override
    public Map<String, AnalysisProvider<TokenizerFactory>> getTokenizers() {
      return Map.of("whitespace", (index, environment, name, options) -> {
        int longest = options.getAsInt("max_token_length", 255);
        return TokenizerFactory.newFactory(name, () -> new WhitespaceTokenizer(longest));
      });
    }

    @Override
    public Map<String, AnalysisProvider<TokenFilterFactory>> getTokenFilters() {
      AnalysisProvider<TokenFilterFactory> capture =
          (index, environment, name, options) -> new PatternCapture(name, options);
      return Map.of("pattern_capture", AnalysisPlugin.requiresAnalysisSettings(capture));
    }
  }

  record PatternCapture(String name, Settings options) implements TokenFilterFactory {
    @Override
    public TokenStream create(TokenStream tokens) {
      return new PatternCaptureGroupTokenFilter(
          tokens,
          options.getAsBoolean("preserve_original", true),
          options.getAsList("patterns").stream().map(Pattern::compile).toArray(Pattern[]::new));
    }
  }
}
