package dev.prefixmill.cli.command;

import dev.prefixmill.cli.inspect.BlockedQueries;
import dev.prefixmill.cli.output.ErrorOutput;
import dev.prefixmill.error.Failure;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.RulesEditor;
import dev.prefixmill.store.RulesEditor.EditResult;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    name = "block",
    description = {
      "Keep words and phrases out of every suggestion, within seconds.",
      "A rule matches whole words, also in the plural or in disguise. 'word*' also matches longer words, and '=a query' matches that query only."
    },
    footerHeading = "%nExample:%n",
    footer = "  prefixmill block --store store 'free iphone' 'casino*' '=gift card'")
final class BlockCommand extends RulesCommand {
  @Override
  void edit(RulesEditor editor) {
    EditResult outcome = editor.block(texts);
    report(outcome, "Blocked", "was already blocked");
    if (!outcome.changed().isEmpty()) {
      warn(
          editor.blockedAmong(outcome.rules().pins(), outcome.changed()),
          "is pinned, but a block beats a pin");
      reportHidden(outcome.changed());
    }
  }

  /** This comes last, because the block is urgent and a large base takes a while to read. */
  private void reportHidden(List<String> entries) {
    Store source = store.existing();
    try (Version base = source.openCurrent(Layer.BASE);
        Version overlay = source.openCurrent(Layer.OVERLAY)) {
      if (base != null) {
        spec.commandLine().getOut().println(BlockedQueries.find(base, overlay, entries).describe());
      }
    } catch (Failure damage) {
      ErrorOutput.warning(
          spec.commandLine().getErr(),
          "the block is live, but what it hides is not known, as " + damage.getMessage());
    }
  }
}
