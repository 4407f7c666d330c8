package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.text.Utf8;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreCommandsTest {
  @TempDir Path folder;
  private Store store;
  private String base;

  @BeforeEach
  void publish() {
    store = Store.local(folder);
    base =
        new VersionBuilder()
            .add("garden hose", 9)
            .add("garlic", 5)
            .add("Café & co", 2)
            .add("Italy", "garlic", 3)
            .attach(Attachment.BLOCKLIST, Utf8.bytes("casino\n"))
            .shards(2)
            .publish(store, Layer.BASE)
            .version();
  }

  @Test
  void queryObeysItsOptions() {
    assertThat(lines("query", "gar")).containsExactly("garden hose", "garlic");
    assertThat(lines("query", "--context", "italy", "--limit", "1", "gar"))
        .containsExactly("garlic");
    assertThat(lines("query", "hose", "caf"))
        .containsExactly("> hose", "garden hose\t(word)", "> caf", "Café & co");
    assertThat(lines("query", "--match", "prefix", "hose")).isEmpty();
    assertThat(lines("query", "--json", "GARL", ""))
        .map(line -> JsonObject.parse(line).string("query"))
        .containsExactly("GARL", "");
    assertThat(run("query", "--context", "Mars", "gar").err())
        .startsWith("Warning: the base has no context 'Mars', so this is the global answer");
  }

  @Test
  void rulesOutliveANewBaseAndARollback() {
    lines("block", "Garden", "=nothing");
    lines("pin", "Garage sale");
    new VersionBuilder().add("garden gate", 9).add("garnet", 1).publish(store, Layer.BASE);
    assertThat(lines("query", "gar")).containsExactly("Garage sale\t(pinned)", "garnet");
    assertThat(lines("rollback")).containsExactly("Live now: base " + base);
    assertThat(lines("query", "gar")).containsExactly("Garage sale\t(pinned)", "garlic");
    lines("unblock", "GARDEN");
    lines("unpin", "garage  SALE");
    assertThat(lines("query", "gar")).containsExactly("garden hose", "garlic");
  }

  @Test
  void anEditThatChangesNothingPublishesNothing() {
    lines("block", "gar*");
    assertThat(run("block", "GAR*").err())
        .isEqualToIgnoringNewLines("Warning: 'GAR*' was already blocked.");
    assertThat(run("unblock", "garlic").err()).contains("not among the blocks", "still blocked");
    assertThat(run("unpin", "garlic").err()).contains("not among the pins");
    assertThat(store.versions(Layer.RULES)).hasSize(1);
  }

  @Test
  void aPinThatCannotShowSaysSo() {
    lines("block", "sale");
    assertThat(run("pin", "Garage sale").err()).contains("until it is unblocked");
    assertThat(run("pin", "Casino night").err()).contains("blocklist");
    assertThat(lines("query", "")).containsExactly("garden hose", "garlic", "Café & co");
  }

  @Test
  void oneBadTextRefusesTheWholeEdit() {
    run("pin", "Help", "call 020 7946 0958").assertRefused(1, "phone number");
    run("pin", "Help", "\u200B").assertRefused(2, "visible");
    run("block", "fine", "*").assertRefused(2, "would block nothing");
    run("block", "fine", "x".repeat(300)).assertRefused(2, "200");
    run("unblock", "x".repeat(300)).assertRefused(2, "200");
    run("unpin", "x".repeat(300)).assertRefused(2, "200");
    assertThat(store.versions(Layer.RULES)).isEmpty();
  }

  @Test
  void aTextThatStartsWithAnAtSignIsNotAFile() {
    lines("pin", "@pom.xml");
    assertThat(store.rules().pins()).containsExactly("@pom.xml");
  }

  @Test
  void rollbackFindsANamedVersionInAnyLayer() {
    lines("block", "garlic");
    String first = store.current(Layer.RULES);
    lines("block", "hose");
    lines("rollback", "--to", first);
    assertThat(store.rules().blocks()).containsExactly("garlic");
    run("rollback", "--to", "../rules").assertRefused(1, "no version");
    run("rollback").assertRefused(1, "no earlier base");
  }

  @Test
  void inspectGivesTheFieldsThatScriptsRelyOn() {
    JsonObject all = JsonObject.parse(run("inspect", "--json").out());
    assertThat(all.toMap()).containsEntry("overlay", null);
    assertThat(all.object("base").string("version")).isEqualTo(base);
    assertThat(all.object("base").integer("queries")).isEqualTo(3);
    assertThat(all.object("base").objects("shards")).hasSize(2);
    assertThat(all.object("base").integer("bytes"))
        .isEqualTo(store.manifest(Layer.BASE, base).bytes());
    assertThat(lines("inspect", "--dump"))
        .containsExactly("Café & co\t1.0986", "garden hose\t2.3026", "garlic\t1.7918");
  }

  @Test
  void inspectShowsTrendsUntilTheyExpire() {
    trend("garnet").publish(store, Layer.OVERLAY);
    assertThat(run("inspect").out()).containsPattern("40 +2\\.50 +16\\.0x +garnet").contains(base);
    lines("block", "garn*");
    assertThat(run("inspect").out()).contains("garnet (blocked)");
    trend("garnet").expiresAt(Instant.EPOCH).publish(store, Layer.OVERLAY);
    assertThat(run("inspect").out()).contains("expired").doesNotContain("garnet");
  }

  @Test
  void inspectListsUrlsToWarm() {
    assertThat(lines("inspect", "--hot-prefixes", "2"))
        .containsExactly("/v1/suggest?q=g&limit=10", "/v1/suggest?q=ga&limit=10");
    assertThat(lines("inspect", "--hot-prefixes", "99"))
        .contains("/v1/suggest?q=caf%C3%A9+%26&limit=10");
  }

  @Test
  void inspectListsTheUrlsThatTheLatestChangeTouched() {
    assertThat(lines("inspect", "--changed")).isEmpty();
    lines("block", "garlic");
    lines("block", "hose");
    assertThat(lines("inspect", "--changed", "rules"))
        .contains(
            "/v1/suggest?q=&limit=10", "/v1/suggest?q=gar&limit=50", "/v1/suggest?q=ho&limit=10")
        .noneMatch(url -> url.contains("garli") || url.contains("q=caf"));

    trend("tea").publish(store, Layer.OVERLAY);
    trend("jam").publish(store, Layer.OVERLAY);
    assertThat(lines("inspect", "--changed", "overlay"))
        .contains("/v1/suggest?q=te&limit=10", "/v1/suggest?q=jam&limit=10", "/v1/trending")
        .noneMatch(url -> url.contains("q=g"));
  }

  private static VersionBuilder trend(String text) {
    String figures =
        "{'trends':[{'text':'" + text + "','context':'','count':40,'expected':2.5,'lift':16}]}";
    return new VersionBuilder()
        .add(text, 50)
        .attach(Attachment.TRENDS, Utf8.bytes(figures.replace('\'', '"')));
  }

  private Outcome run(String command, String... arguments) {
    return Outcome.of(folder, command, arguments);
  }

  private List<String> lines(String command, String... arguments) {
    return run(command, arguments).lines();
  }
}
