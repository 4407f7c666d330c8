package dev.prefixmill.cli.command;

import dev.prefixmill.store.RulesEditor;
import dev.prefixmill.store.RulesEditor.EditResult;
import picocli.CommandLine.Command;

@Command(
    name = "block",
    description = {
      "Keep words and phrases out of every suggestion, within seconds.",
      "A rule matches whole words, whatever their case. 'word*' also matches longer words, and '=a query' matches that query only."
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
    }
  }
}
