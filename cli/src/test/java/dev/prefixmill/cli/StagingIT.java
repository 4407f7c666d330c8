package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(400)
class StagingIT {
  @TempDir Path folder;
  private Path store;
  private String log;

  @BeforeEach
  void writeLog() throws IOException {
    store = folder.resolve("store");
    log =
        file(
            "log.csv",
            "query,count\ncandle,90\ncasino night,50\ncasino <b>,40\ncarpet,30\ncactus,20\n$5 deals!,10\n");
  }

  private String file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }

  private List<String> lines(String command, String... arguments) {
    return Outcome.of(store, command, arguments).lines();
  }

  @Test
  void aForgottenListIsSeenBeforeItIsLive() throws IOException {
    lines("compile", "--blocklist", file("banned.txt", "casino\n"), "--half-life", "7d", log);
    String live = Store.local(store).current(Layer.BASE);
    assertThat(Outcome.of(store, "inspect").out())
        .contains("--blocklist 7 bytes, checksum ", "--half-life 7d");

    Outcome staging = Outcome.of(store, "compile", "--no-publish", log);
    String staged = Store.local(store).newestStaged();
    assertThat(staging.err())
        .contains("with --blocklist", "with --half-life (7d)", "2 queries: 'casino night'");
    assertThat(lines("query", "cas")).noneMatch(line -> line.contains("casino"));
    assertThat(lines("query", "--base", staged, "cas")).contains("casino night");
    assertThat(lines("evaluate", "--base", staged, log)).isNotEqualTo(lines("evaluate", log));
    lines("report", "--base", staged, "--out", folder + "/report.html");
    assertThat(
            Jsoup.parse(folder.resolve("report.html"))
                .select("section:has(h2:contains(New)) bdi")
                .eachText())
        .contains("casino night");

    JsonObject diff = JsonObject.parse(lines("diff", "--json").get(0));
    assertThat(diff.objects("settings"))
        .map(each -> each.string("name"))
        .containsExactly("blocklist", "half-life");
    assertThat(diff.object("added").strings("queries"))
        .containsExactly("casino night", "casino <b>");
    assertThat(diff.objects("lists"))
        .map(each -> each.string("typed"))
        .containsSubsequence("", "c", "cas", "n");
    assertThat(Outcome.of(store, "diff").out())
        .containsPattern("carpet +\\+ casino night")
        .contains("night (composed)");
    lines("diff", "--out", folder + "/diff.html");
    assertThat(Jsoup.parse(folder.resolve("diff.html")).select("ins").eachText())
        .contains("casino <b>");

    Outcome.of(store, "rollback").assertRefused(1, "no earlier base");
    assertThat(lines("publish")).anyMatch(line -> line.startsWith("Published base " + staged));
    assertThat(lines("rollback")).contains("Live now: base " + live);
    Outcome.of(store, "publish").assertRefused(1, "no staged base");
  }

  @Test
  void publishingMakesTheUsualChecks() throws IOException {
    lines("compile", log);
    assertThat(Outcome.of(store, "compile", "--no-publish", "--min-users", "60", log).err())
        .contains("takes --force");
    String staged = Store.local(store).newestStaged();

    Outcome.of(store, "publish").assertRefused(3, "has 1 query");
    assertThat(Store.local(store).state(Layer.BASE, staged)).isEqualTo(VersionState.STAGED);
    lines("publish", "--force", staged);
    assertThat(Outcome.of(store, "compile", "--no-publish", log).err())
        .contains("with --min-users (60)", "'casino night'");
  }

  @Test
  void blocksReachItemsAndComposedTwinsAndTheirAddressesCanBePurged() throws IOException {
    String catalog =
        file(
            "catalog.csv",
            "id,title,category\n1,Tube Amp,Audio\n2,Tube Amp,Audio\n3,Tube Lamp,Lights\n");
    lines("compile", "--catalog", catalog, log);
    assertThat(lines("block", "--dry-run", "amp"))
        .contains("This would hide 2 items, such as 'Tube Amp'.")
        .anyMatch(line -> line.contains("2 phrases"));

    lines("block", "=$5 deals!");
    assertThat(lines("query", "$5 de", "$5 deals")).noneMatch(line -> line.startsWith("$5 deals"));

    lines("block", "--item", "1");
    assertThat(Outcome.of(store, "query", "--items", "3", "tube").out())
        .contains("item 2", "item 3")
        .doesNotContain("item 1");
    assertThat(lines("inspect", "--changed", "rules", "--limit", "8"))
        .contains(
            "/v1/suggest?q=tub&limit=8&items=3", "/v1/suggest?q=am&limit=8&items=10&categories=2")
        .allMatch(url -> url.contains("items=") || url.contains("categories="));
    lines("block", "--item", "2");
    assertThat(Outcome.of(store, "query", "--items", "1", "tube").out()).contains("item 3");
    assertThat(Outcome.of(store, "block", "--item", "9").err()).contains("'9' is not the id");
    lines("unblock", "--item", "1");
    assertThat(Outcome.of(store, "query", "--items", "3", "tube").out()).contains("item 1");
  }
}
