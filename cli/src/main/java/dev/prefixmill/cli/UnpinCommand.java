package dev.prefixmill.cli;

import dev.prefixmill.store.RulesEditor;
import dev.prefixmill.store.RulesEditor.Outcome;
import picocli.CommandLine.Command;

@Command(
    name = "unpin",
    description = "Remove pins.",
    footerHeading = "%nExample:%n",
    footer = "  prefixmill unpin --store store 'Gift cards'")
final class UnpinCommand extends RulesCommand {
  @Override
  void edit(RulesEditor moderation) {
    Outcome outcome = moderation.unpin(texts);
    report(outcome, "Unpinned", "is not among the pins");
  }
}
