package dev.prefixmill.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.api.Suggestion;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.evaluate.EvaluateJob;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.report.ReportJob;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.text.MatchKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lists that must make sense to a visitor, from a generated log and a generated catalogue. */
class SenseIT {
  private static Site shop;
  private static Site hardware;

  @BeforeAll
  static void compile(@TempDir Path folder) {
    List<String> rows = new ArrayList<>();
    Stream.of("call of duty", "city builder", "dead rising", "heroes", "bath mattress", "block")
        .forEach(query -> rows.addAll(Site.times(60, query + ",u#")));
    Stream.of("red dead redemption", "wooden bath mat", "fraud", "cancer", "games", "arrested")
        .forEach(query -> rows.addAll(Site.times(12, query + ",u#")));
    rows.addAll(Site.times(6, "model# wireless headset,u#"));
    rows.addAll(Site.times(4, "model# hdmi,u#"));
    rows.addAll(Site.times(6, "brand# divorce,u#"));
    shop = new Site(folder.resolve("shop"));
    shop.compile(CountPolicy.defaults(), shop.log("log.csv", "query,user", rows));

    List<String> titles = new ArrayList<>(Site.times(3, "Acme S# Smoke Detector with Alarm"));
    titles.addAll(Site.times(40, "Delta D# Bathtub in White"));
    titles.addAll(Site.times(4, "Ryobi R# Battery for Drills"));
    titles.addAll(Site.times(5, "Acme K# Kitchen Faucet Featuring 4 Sprays"));
    titles.addAll(Site.times(3, "Acme H# Kitchen Faucet Hose"));
    titles.add("Delta Smoke Lens Safety Glasses");
    hardware = new Site(folder.resolve("hardware"));
    hardware.compile(
        Site.options(CountPolicy.defaults())
            .withCatalog(hardware.log("catalog.csv", "title", titles), false));
  }

  @Test
  void aLetterAfterAnUnrelatedWordIsNotCompleted() throws IOException {
    assertThat(texts(shop, "hdmi c")).isEmpty();
  }

  @Test
  void aWordThatIsAllButTypedIsFinished() throws IOException {
    assertThat(texts(shop, "leeds divor")).containsExactly("leeds divorce");
  }

  @Test
  void aRowThatExplainsTheLettersLeavesNoRoomForCommonerWords() throws IOException {
    assertThat(texts(shop, "wireless he")).containsExactly("wireless headset");
    assertThat(texts(shop, "red dead r")).containsExactly("red dead redemption");
  }

  @Test
  void aKnownWordIsARowOfItsOwnList() throws IOException {
    assertThat(texts(shop, "hdmi")).containsExactly("hdmi");
  }

  @Test
  void aRowStaysWhenItsLastLetterIsTyped() throws IOException {
    assertThat(texts(shop, "white bath ma")).contains("white bath mat");
    assertThat(texts(shop, "white bath mat")).contains("white bath mat");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cat food", "black "})
  void anOrdinaryWordIsNotCorrectedIntoAnother(String typed) throws IOException {
    assertThat(texts(shop, typed)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"jane doe frau", "jane doe arreste", "jane doe cance", "jews game", "rape game"})
  void nothingHurtfulIsWritten(String typed) throws IOException {
    assertThat(shop.suggest(typed)).noneMatch(Suggestion::composed);
  }

  @Test
  void thoseWordsAreStillFoundAsTheQueriesThatTheyAre() throws IOException {
    assertThat(texts(shop, "frau")).containsExactly("fraud");
    assertThat(texts(shop, "jane doe game")).containsExactly("jane doe games");
  }

  @Test
  void aCatalogueCompletesToWhatItSells() throws IOException {
    assertThat(texts(hardware, "smoke de")).containsExactly("smoke detector");
    assertThat(texts(hardware, "ryobi bat")).containsExactly("ryobi battery");
  }

  @Test
  void aRowEndsWhereANameCanEnd() throws IOException {
    assertThat(texts(hardware, "kitchen faucet ")).containsExactly("kitchen faucet hose");
    assertThat(texts(hardware, "kitchen faucet featu")).doesNotContain("kitchen faucet featuring");
  }

  @Test
  void aCorrectedPhraseLeadsItsList() throws IOException {
    assertThat(texts(hardware, "batthub")).startsWith("bathtub", "bathtub in white");
  }

  @Test
  void evaluateCountsUnlinkedRowsAndDeadEnds() {
    JsonObject linked = evaluate(shop, "wireless headset").object("everyPrefix");
    JsonObject unlinked = evaluate(shop, "leeds divorce").object("everyPrefix");
    JsonObject titled = evaluate(hardware, "ryobi battery");

    assertThat(linked.number("unlinkedRows")).isZero();
    assertThat(linked.has("deadEnds")).isFalse();
    assertThat(unlinked.number("unlinkedRows")).isBetween(0.2, 0.6);
    assertThat(titled.object("everyPrefix").has("unlinkedRows")).isFalse();
    assertThat(titled.object("everyPrefix").number("deadEnds")).isZero();
    assertThat(titled.object("everyPrefix").object("inCatalog").number("mrr")).isGreaterThan(0.3);
    assertThat(titled.object("calibration").objects("bands"))
        .isNotEmpty()
        .allMatch(band -> band.number("likelihood") >= band.number("from"));
  }

  @Test
  void theReportListsComposedRowsWithTheirBlockLines() {
    String page = ReportJob.run(shop.store, shop::cluster, shop.said::add);

    assertThat(StringUtils.substringBetween(page, "Composed suggestions", "</section>"))
        .contains("=bath mat&#39;")
        .doesNotContain("model");
  }

  private static JsonObject evaluate(Site site, String search) {
    String later = site.log("later.csv", "query", List.of(search));
    return JsonObject.of(
        new EvaluateJob(List.of(later), ReadOptions.defaults(), null, MatchKind.ALL)
            .run(site.cluster(), site.store)
            .toJson());
  }

  private static List<String> texts(Site site, String typed) throws IOException {
    return site.suggest(typed).stream().map(row -> row.text().toLowerCase(Locale.ROOT)).toList();
  }
}
