package dev.prefixmill.job;

import static dev.prefixmill.job.Site.times;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.WordLists;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Folding;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is withheld, and how {@code --explain} accounts for it. */
class PrivacyTest {
  private static Site site;
  private static CompileJob.CompileResult outcome;

  @BeforeAll
  static void compile(@TempDir Path folder) {
    site = new Site(folder);
    List<String> rows = new ArrayList<>();
    for (String query :
        List.of("ann@example.org", "4111 1111 1111 1111", "rtx 4090", "foul word")) {
      rows.addAll(times(3, query + ",member-#,2026-03-01T10:00:00Z,bob@example.org,1"));
    }
    rows.addAll(times(3, "rtx 4090,member-#,2026-02-22T10:00:00Z,foul place,1"));
    rows.addAll(times(2, "rare illness,member-#,2026-03-01T10:00:00Z,Smallville,0"));
    outcome =
        site.compile(
            new CountPolicy(
                Folding.WITHOUT_ACCENTS,
                3,
                Decay.DEFAULT,
                false,
                new WordLists(List.of("foul"), List.of(), List.of(), true)),
            site.log("a.csv", "query,user,time,context,clicks", rows));
  }

  @Test
  void onlyWhatIsSafeIsPublishedOrNamedInTheSummary() {
    assertThat(site.weights()).containsOnlyKeys("rtx 4090");
    assertThat(outcome.base().contexts()).hasSize(1);
    assertThat(String.join("\n", outcome.summary()))
        .contains(
            "1 query with fewer than 3 users", "1 query on the blocklist", "6 rows with personal")
        .doesNotContain("illness", "example.org");
  }

  @Test
  void noUserIdOrPersonalDataIsAnywhereInTheStore() throws IOException {
    StringBuilder all = new StringBuilder();
    try (Stream<Path> files = Files.walk(site.folder.resolve("store"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (!file.toString().endsWith(".parquet")) {
          all.append(Files.readString(file, ISO_8859_1));
          continue;
        }
        // Spark passes over names that start with an underscore.
        Path copy =
            Files.copy(
                file, Files.createTempDirectory(site.folder, "copy").resolve("copy.parquet"));
        for (Row row : site.cluster().session().read().parquet(copy.toString()).collectAsList()) {
          for (int i = 0; i < row.size(); i++) {
            all.append(row.get(i) instanceof byte[] b ? new String(b, ISO_8859_1) : row.get(i));
          }
        }
      }
    }
    assertThat(all.toString())
        .contains("rare illness")
        .doesNotContain("member-", "example.org", "4111 1111");
  }

  @Test
  void explainAccountsForScoresAndAbsencesAndAdmitsWhenItCannot() throws IOException {
    try (Version base = site.store.openCurrent(Layer.BASE)) {
      LookupResult answer =
          new Lookup().suggest(SuggestIndex.of(base, null, Rules.NONE), LookupRequest.of("rt"), 0);
      Rules rules = Rules.plain("v", List.of("tent"), List.of());
      Explainer explainer = new Explainer(site.store, base, null, rules, "");
      assertThat(explainer.score(answer, 0))
          .contains("6 votes, worth 3.245 after decay", "times 1.5 for clicks");
      assertThat(explainer.absence(LookupRequest.of("RTX 4090"), answer)).isNull();
      assertThat(explainer.absence(LookupRequest.of("Rare illness"), answer))
          .contains("too few users: 2 people");
      assertThat(explainer.absence(LookupRequest.of("foul word"), answer)).contains("--blocklist");
      assertThat(explainer.absence(LookupRequest.of("red tent"), answer))
          .contains("blocked by a rule");
      assertThat(explainer.absence(LookupRequest.of("ann@example.org"), answer))
          .contains("personal data");
      assertThat(explainer.absence(LookupRequest.of("unheard of"), answer))
          .contains("nobody searched for it");

      Path counts = site.folder.resolve("store/counts");
      Path away = Files.move(counts, site.folder.resolve("away"));
      try {
        Explainer blind = new Explainer(site.store, base, null, rules, "");
        assertThat(blind.score(answer, 0)).contains("counts are missing");
        assertThat(blind.absence(LookupRequest.of("rare illness"), answer))
            .contains("counts are missing");
      } finally {
        Files.move(away, counts);
      }
    }
  }
}
