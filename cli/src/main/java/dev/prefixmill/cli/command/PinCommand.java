package dev.prefixmill.cli.command;

import dev.prefixmill.store.RulesEditor;
import dev.prefixmill.store.RulesEditor.EditResult;
import picocli.CommandLine.Command;

@Command(
    name = "pin",
    description = {
      "Put texts first in the lists of their prefixes.",
      "A pin is shown as typed here, whether or not anyone searched for it. Earlier pins stand above later ones."
    },
    footerHeading = "%nExample:%n",
    footer = "  prefixmill pin --store store 'Gift cards'")
final class PinCommand extends RulesCommand {
  @Override
  void edit(RulesEditor editor) {
    EditResult outcome = editor.pin(texts);
    report(outcome, "Pinned", "was already pinned");
    warn(
        editor.blockedAmong(texts, outcome.rules().blocks()),
        "will not be shown until it is unblocked");
    warnIfOnBlocklist(editor);
  }
}
