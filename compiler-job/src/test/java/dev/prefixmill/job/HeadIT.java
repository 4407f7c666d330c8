package dev.prefixmill.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.api.Suggestion;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeadIT {
  @Test
  void theTailIsFoundByPrefixAndByCorrectedWordsWithAnyNumberOfShards(@TempDir Path folder)
      throws IOException {
    Site site = new Site(folder);
    List<String> rows = new ArrayList<>(Site.times(20, "heavy # lantern,90"));
    rows.addAll(Site.times(400, "light # candle,5"));
    rows.add("obscure telescope,3");
    CompileOptions options =
        Site.options(CountPolicy.defaults(), site.log("log.csv", "query,count", rows));
    List<List<Suggestion>> answers = new ArrayList<>();
    for (int shards : List.of(1, 5)) {
      Manifest base =
          site.compile(
                  options
                      .withIndex(
                          MatchKind.parse("prefix,word,typo"), NearDuplicatePolicy.KEEP, shards)
                      .withHead(120))
              .base();
      assertThat(base.queries()).isEqualTo(421);
      assertThat(base.supplement().head().floor()).isEqualTo(5);
      assertThat(base.supplement().head().file().queries()).isBetween(90L, 150L);
      assertThat(site.suggest("lantern")).hasSize(10);
      assertThat(site.suggest("obsc")).map(Suggestion::text).containsExactly("obscure telescope");
      assertThat(site.suggest("obscure telscope"))
          .map(Suggestion::text)
          .containsExactly("obscure telescope");
      assertThat(site.suggest("telescope")).isEmpty();
      for (String slip : List.of("obscure tellescipe", "obscre tellescope")) {
        assertThat(site.suggest(slip))
            .as(slip)
            .map(Suggestion::text)
            .containsExactly("obscure telescope");
      }
      answers.add(site.suggest("candle"));
    }
    assertThat(answers.get(0)).hasSize(10).isEqualTo(answers.get(1));
    site.compile(options.withHead(null));
    assertThat(site.suggest("telescope")).map(Suggestion::text).contains("obscure telescope");
  }

  @Test
  void aPastedTextIsMatchedButNotComposed(@TempDir Path folder) throws IOException {
    Site site = new Site(folder);
    String start = "a ".repeat(45);
    String pasted = start + "long way round the old garden";
    site.compile(
        CountPolicy.defaults(),
        site.log("log.csv", "query,count", List.of("\"" + pasted + "\",9", "divorce lawyer,90")));

    assertThat(site.suggest(start + "divorc"))
        .map(Suggestion::text)
        .contains(start + "divorce lawyer");
    assertThat(site.suggest(start + start + "divorc")).noneMatch(Suggestion::composed);
    assertThat(site.suggest(pasted.replace("garden", "graden")))
        .map(Suggestion::text)
        .containsExactly(pasted);
  }
}
