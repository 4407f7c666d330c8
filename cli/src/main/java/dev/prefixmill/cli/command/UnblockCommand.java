package dev.prefixmill.cli.command;

import dev.prefixmill.store.RulesEditor;
import dev.prefixmill.store.RulesEditor.EditResult;
import picocli.CommandLine.Command;

@Command(
    name = "unblock",
    description = {
      "Remove blocks.",
      "Give each as it was blocked; 'prefixmill inspect' lists them. What compile --blocklist left out returns only with a new compile."
    },
    footerHeading = "%nExample:%n",
    footer = "  prefixmill unblock --store store 'casino*'")
final class UnblockCommand extends RulesCommand {
  @Override
  void edit(RulesEditor editor) {
    EditResult outcome = editor.unblock(texts);
    report(outcome, "Unblocked", "is not among the blocks");
    warn(
        editor.blockedAmong(texts, outcome.rules().blocks()),
        "is still blocked by another rule; 'prefixmill inspect' lists them");
    warnIfOnBlocklist(editor);
  }
}
