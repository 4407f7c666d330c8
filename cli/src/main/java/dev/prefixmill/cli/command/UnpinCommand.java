package dev.prefixmill.cli.command;

import dev.prefixmill.store.RulesEditor;
import dev.prefixmill.store.RulesEditor.EditResult;
import picocli.CommandLine.Command;

@Command(
    name = "unpin",
    description = "Remove pins.",
    footerHeading = "%nExample:%n",
    footer = "  prefixmill unpin --store store 'Gift cards'")
final class UnpinCommand extends RulesCommand {
  @Override
  void edit(RulesEditor editor) {
    EditResult outcome = editor.unpin(texts);
    report(outcome, "Unpinned", "is not among the pins");
  }
}
