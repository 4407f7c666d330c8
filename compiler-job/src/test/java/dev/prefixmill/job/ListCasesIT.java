package dev.prefixmill.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The lists of small compiled logs, one case a line. */
class ListCasesIT {
  private static final Path ROOT = Path.of(System.getProperty("project.root"));
  private static final Path CASES =
      ROOT.resolve("compiler-job/src/test/resources/dev/prefixmill/job/cases");
  private static final Path MATCHING = ROOT.resolve("artifact-format/src/test/resources/matching");

  @TempDir Path folder;

  @Test
  void listsAreClean() throws IOException {
    check(
        CASES.resolve("lists-log.csv"),
        CASES.resolve("lists.jsonl"),
        15,
        MatchKind.format(MatchKind.ALL));
  }

  @Test
  void wordsMatchAsPeopleTypeThem() throws IOException {
    check(
        CASES.resolve("words-log.csv"),
        CASES.resolve("words.jsonl"),
        43,
        MatchKind.format(MatchKind.ALL));
  }

  @Test
  void numbersUnitsScriptsAndAccentsMatchAsPeopleTypeThem() throws IOException {
    check(
        CASES.resolve("forms-log.csv"),
        CASES.resolve("forms.jsonl"),
        44,
        MatchKind.format(MatchKind.ALL));
  }

  @Test
  void cleaningSparesEveryCaseOfMatching() throws IOException {
    check(
        MATCHING.resolve("matching-log.csv"),
        MATCHING.resolve("matching.jsonl"),
        46,
        "prefix,word,typo,sound");
  }

  private void check(Path log, Path file, int count, String kinds) throws IOException {
    Site site = new Site(folder);
    site.compile(
        Site.options(CountPolicy.defaults().withMinUsers(1), log.toString())
            .withIndex(MatchKind.ALL, NearDuplicatePolicy.FOLD, 3));
    List<String> cases = Files.readAllLines(file);
    assertThat(cases).hasSize(count);
    SoftAssertions softly = new SoftAssertions();
    try (Version base = site.store.openCurrent(Layer.BASE)) {
      SuggestIndex index = SuggestIndex.of(base, null, Rules.NONE);
      for (String line : cases) {
        JsonObject rule = JsonObject.parse(Utf8.bytes(line));
        LookupRequest request =
            new LookupRequest(
                rule.string("typed"),
                10,
                MatchKind.parse(rule.has("match") ? rule.string("match") : kinds),
                "");
        LookupResult list = new Lookup().suggest(index, request, 0);
        List<String> texts = IntStream.range(0, list.size()).mapToObj(list::text).toList();
        if (rule.has("first")) {
          softly.assertThat(texts).as(line).startsWith(rule.string("first"));
        }
        if (rule.has("exactly")) {
          softly.assertThat(texts).as(line).isEqualTo(rule.strings("exactly"));
        }
        if (rule.has("has")) {
          softly.assertThat(texts).as(line).containsAll(rule.strings("has"));
        }
        if (rule.has("lacks")) {
          softly.assertThat(texts).as(line).doesNotContainAnyElementsOf(rule.strings("lacks"));
        }
      }
    }
    softly.assertAll();
  }
}
