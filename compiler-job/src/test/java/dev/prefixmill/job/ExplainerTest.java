package dev.prefixmill.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Version;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.MatchKind;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplainerTest {
  private static Version base;
  private static Version overlay;
  private static Explainer explainer;

  @BeforeAll
  static void compile(@TempDir Path folder) {
    Site site = new Site(folder);
    List<String> rows =
        List.of(
            "tea pots,139929,2026-03-01",
            "tea pot,7,2026-03-01",
            "tea,5,2026-03-01",
            "kambro,90,2026-03-01",
            "kambr,4,2026-03-01",
            "urn,4,2025-12-21");
    site.compile(CountPolicy.defaults(), site.log("a.csv", "query,count,date", rows));
    new VersionBuilder().add("mug", 5).add("mug rack", 9).publish(site.store, Layer.OVERLAY);
    base = site.store.openCurrent(Layer.BASE);
    overlay = site.store.openCurrent(Layer.OVERLAY);
    explainer = new Explainer(site.store, base, overlay, Rules.NONE, "");
  }

  @AfterAll
  static void close() {
    base.close();
    overlay.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      tea | score 11.85 = ln(1 + 139,929): 139,929 votes
      urn | score 0.00059 = ln(1 + 0.0005859): 4 votes, worth 0.0005859 after decay (half-life 1d and 7d)
      """)
  void aScoreAgreesWithItsBreakdownHoweverLargeOrSmall(String typed, String explanation) {
    assertThat(explainer.score(answer(LookupRequest.of(typed)), 0)).isEqualTo(explanation);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      tea     | 1  | published, but below the limit of 1; it has 5 votes
      ~tea ~  | 1  | published, but a trailing space asks for another word; it has 5 votes
      tea pot | 1  | its votes went to 'tea pots', as it has 7 votes against 139,929; --allowlist would spare it
      kambr   | 10 | published, but hidden by its near-duplicate 'kambro'; it has 4 votes
      mug     | 1  | trending, but below the limit of 1
      """)
  void aTextThatIsSafeIsAbsentForOneReason(String typed, int limit, String reason) {
    LookupRequest request = new LookupRequest(typed, limit, MatchKind.ALL, "");
    assertThat(explainer.absence(request, answer(request))).isEqualTo(reason);
  }

  private static LookupResult answer(LookupRequest request) {
    return new Lookup().suggest(SuggestIndex.of(base, overlay, Rules.NONE), request, 0);
  }
}
