package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Pin;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RulesTest {
  private static final String RETURNS = "Returns and refunds\t(pinned, to /help)";
  private static final String FILE =
      """

      [[block]]
      text = "casino"
      note = "Légal said \\"no\\" \\\\ $1\\u000Aagain"

      [[block]]
      item = "1001"

      [[pin]]
      text = "Returns and refunds"
      url = "/help"
      when = ["return", "send back"]
      context = "Italy"
      from = 2020-01-01T00:00:00Z
      until = 2999-01-31T00:00:00Z
      note = "Support"

      [[pin]]
      text = "Sale"
      """;

  @TempDir Path folder;
  private Store store;

  @BeforeEach
  void publish() {
    store = Store.local(folder);
    new VersionBuilder()
        .add("seeds", 9)
        .add("retro lamp", 5)
        .add("Italy", "seeds", 3)
        .publish(store, Layer.BASE);
  }

  private List<String> lines(String command, String... arguments) {
    return Outcome.of(folder, command, arguments).lines();
  }

  private Outcome apply(String toml) throws IOException {
    return Outcome.of(
        folder, "rules", "apply", Files.writeString(folder.resolve("rules.toml"), toml).toString());
  }

  @Test
  void aPinForOtherTextsIsMatchedLikeThoseAndLeavesTheEmptyBoxFree() {
    lines(
        "pin", "Returns and refunds", "--url", "/help", "--when", "return", "--when", "Send Back");

    for (String typed : List.of("send b", "SE", "back", "back se", "returns", "return ")) {
      assertThat(lines("query", typed)).as(typed).startsWith(RETURNS);
    }
    assertThat(lines("query", "sned back")).containsExactly(RETURNS.replace(")", ", typo)"));
    for (String typed : List.of("", "refunds", "retro", "send flowers", "b")) {
      assertThat(lines("query", typed)).as(typed).noneMatch(line -> line.contains("pinned"));
    }
    assertThat(lines("query", "--json", "send b").get(0))
        .contains("\"highlight\":[],\"pinned\":true,\"url\":\"/help\"");
  }

  @Test
  void aPinStaysWithinItsDatesAndContextOnEveryRelease() {
    lines("pin", "Sale now", "--from", "2020-01-01", "--until", "2999-01-01");
    lines("pin", "Sale over", "--until", "2020-01-01");
    lines("pin", "Sale to come", "--from", "2999-01-01");
    lines("pin", "Saldi", "--context", "Italy");
    lines("pin", "Sale always");
    lines("block", "casino", "--item", "7");

    assertThat(lines("query", "sal"))
        .containsExactly("Sale now\t(pinned)", "Sale always\t(pinned)");
    assertThat(lines("query", "--context", "ITALY", "sal")).hasSize(3).contains("Saldi\t(pinned)");
    JsonObject older =
        JsonObject.parse(
            store.storage().read("rules/" + store.current(Layer.RULES) + "/manifest.json"));
    assertThat(older.integer("format")).isEqualTo(1);
    assertThat(older.strings("pins")).containsExactly("Sale always");
    assertThat(older.strings("blocks")).containsExactly("casino");
  }

  @Test
  void pinningAgainReplacesTheOptionsAndKeepsThePlace() {
    lines("pin", "Sale", "Salt");
    lines("pin", "Sale", "--url", "https://shop.test/sale");
    assertThat(lines("query", "sal"))
        .containsExactly("Sale\t(pinned, to https://shop.test/sale)", "Salt\t(pinned)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "javascript:alert(1)",
        " javascript:x",
        "data:text/html,x",
        "//other.test",
        "/\\other.test",
        "https://a:b@shop.test",
        "http:x"
      })
  void anUnsafeUrlIsRefused(String url) {
    Outcome.of(folder, "pin", "Help", "--url", url).assertRefused(2, "http(s) or relative");
  }

  @Test
  void aDryRunWritesNothing() throws IOException {
    Path file = Files.writeString(folder.resolve("new.toml"), FILE);
    assertThat(lines("block", "--dry-run", "lamp"))
        .containsExactly("Would block 'lamp'", "This would hide 1 published query: 'retro lamp'.");
    assertThat(lines("rules", "apply", "--dry-run", file.toString()))
        .contains("Would block item '1001'", "Would pin 'Sale'");
    assertThat(folder.resolve("rules")).doesNotExist();
  }

  @Test
  void whatIsAppliedIsExportedAndChangesNothingASecondTime() throws IOException {
    assertThat(apply(FILE).lines()).contains("Blocked 'casino'", "Pinned 'Sale'");
    String exported = Outcome.of(folder, "rules", "export").out();

    assertThat(exported).endsWith(FILE);
    assertThat(apply(exported).lines()).containsExactly("Nothing changes.");
    assertThat(store.versions(Layer.RULES)).hasSize(1);
    assertThat(apply(exported.replace("Support", "Help desk")).lines())
        .startsWith("Only notes or the order change.");

    lines("pin", "Sale", "--url", "/new");
    assertThat(apply(exported).err()).contains("'Sale' to /new stays");
    assertThat(store.rules().pinned()).map(Pin::url).containsExactly("/help", "/new");
  }

  @Test
  void aFileRemovesWhatItsAuthorSawAndKeepsWhatCameLater() throws IOException {
    lines("block", "seen", "other");
    String exported = Outcome.of(folder, "rules", "export").out();
    lines("block", "urgent");
    lines("pin", "Later");

    Outcome outcome = apply(exported.replace("seen", "added"));
    assertThat(outcome.lines()).contains("Unblocked 'seen'", "Blocked 'added'");
    assertThat(outcome.err()).contains("'urgent' stays", "'Later' stays");
    assertThat(store.rules().blocks()).containsExactly("added", "other", "urgent");

    apply(exported + "[[block]]\ntext = 'urgent'\n").lines();
    assertThat(apply(exported).lines()).contains("Unblocked 'urgent'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [[blocks]]                                            | 3 | nearest is 'block'
          [[pin]];txet = 'a'                                    | 4 | nearest is 'text'
          [pin];text = 'a'                                      | 3 | [[pin]]
          [[block]];note = 'a'                                  | 3 | a text or an item
          [[block]];text = '*'                                  | 3 | block nothing
          [[pin]];text = 'a';url = 'ftp://a'                    | 5 | http(s)
          [[pin]];text = 'a';until = 'soon'                     | 5 | without quotes
          [[pin]];text = 'a';from = 2021-01-01;until = 2020-01-01 | 3 | before it ends
          """)
  void oneWrongRuleIsNamedWithItsLineAndNothingChanges(String toml, int line, String advice)
      throws IOException {
    apply("[[block]]\ntext = 'fine'\n" + toml.replace(';', '\n'))
        .assertRefused(2, "line " + line + ":", advice);
    assertThat(store.versions(Layer.RULES)).isEmpty();
  }

  @Test
  void anEmptyFileOrAPrivatePinIsRefused() throws IOException {
    apply("").assertRefused(2, "empty");
    apply("[[pin]]\ntext = 'ann@example.org'").assertRefused(1, "never published");
  }
}
