package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModerationTest {
  @TempDir Path store;

  @Test
  void aBlockSaysWhatItHidesAndBringsUpNoTwin() {
    new VersionBuilder()
        .add("casino night", 900)
        .add("casnio night", 20)
        .add("casinos", 50)
        .add("case", 10)
        .shards(2)
        .publish(Store.local(store), Layer.BASE);
    assertThat(Outcome.of(store, "query", "cas").lines())
        .containsExactly("casino night", "casinos", "case");
    assertThat(Outcome.of(store, "block", "casino").lines())
        .contains("This hides 2 published queries: 'casino night', 'casinos'.");
    assertThat(Outcome.of(store, "query", "cas").lines()).containsExactly("case");
    assertThat(Outcome.of(store, "block", "poker").lines())
        .contains("This hides no published query, item or phrase now.");
  }

  @Test
  void noCellOfTheCsvStartsAFormula() {
    VersionBuilder base = new VersionBuilder();
    List.of("=1+1", "+a", "-b", "@c", "＝d", "e;=f", "g, 24\"").forEach(text -> base.add(text, 1));
    base.publish(Store.local(store), Layer.BASE);
    assertThat(Outcome.of(store, "inspect", "--dump", "--csv").lines())
        .map(line -> line.replace(",0.6931", ""))
        .containsExactlyInAnyOrder(
            "query,score",
            "\"'=1+1\"",
            "\"'+a\"",
            "\"'-b\"",
            "\"'@c\"",
            "\"'＝d\"",
            "\"e;'=f\"",
            "\"g, 24\"\"\"");
    assertThat(Outcome.of(store, "inspect", "--dump").lines()).contains("=1+1\t0.6931");
  }

  @Test
  void aRollbackNamesTheOverlayThatStaysAndCanDropIt() {
    new VersionBuilder().add("tea", 5).publish(Store.local(store), Layer.BASE);
    new VersionBuilder().add("tent", 5).publish(Store.local(store), Layer.BASE);
    String overlay =
        new VersionBuilder().add("teal", 9).publish(Store.local(store), Layer.OVERLAY).version();
    assertThat(Outcome.of(store, "rollback").out())
        .contains(overlay + " stays live", "--to no-overlay");
    assertThat(Outcome.of(store, "query", "te").lines()).hasSize(2);
    assertThat(Outcome.of(store, "rollback", "--to", "no-overlay").code()).isZero();
    assertThat(Outcome.of(store, "query", "te").lines()).containsExactly("tea");
    assertThat(Outcome.of(store, "inspect", "--verify").code()).isZero();
  }

  @Test
  void aPrivateTextIsNeitherPinnedNorEchoed() {
    new VersionBuilder().add("tea", 5).publish(Store.local(store), Layer.BASE);
    Outcome pin = Outcome.of(store, "pin", "tea set", "NL91 ABNA 0417 1643 00");
    pin.assertRefused(1, "text 2", "personal data");
    assertThat(pin.err()).doesNotContain("ABNA");
    assertThat(Store.local(store).rules().pins()).isEmpty();
  }
}
