package dev.prefixmill.cli.command;

import dev.prefixmill.cli.output.ErrorOutput;
import dev.prefixmill.store.RulesEditor;
import dev.prefixmill.store.RulesEditor.EditResult;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * The base class of block, unblock, pin and unpin, which each edit the rules and report the
 * changes.
 */
abstract class RulesCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Mixin StoreOption store;

  @Parameters(
      arity = "1..*",
      paramLabel = "TEXT",
      description = "Each argument is one rule, so put quotes around a phrase.")
  List<String> texts;

  abstract void edit(RulesEditor editor);

  @Override
  public final Integer call() {
    edit(RulesEditor.open(store.existing()));
    return ExitCodes.OK;
  }

  final void report(EditResult outcome, String changed, String unchanged) {
    warn(outcome.unchanged(), unchanged);
    PrintWriter out = spec.commandLine().getOut();
    for (String text : outcome.changed()) {
      out.println(changed + " '" + text + "'");
    }
    if (!outcome.changed().isEmpty()) {
      out.println("Published rules " + outcome.rules().version());
    }
  }

  /** No rule can show a text that the base was compiled to hide. */
  final void warnIfOnBlocklist(RulesEditor editor) {
    warn(
        editor.onCompiledBlocklist(texts),
        "is on the base's blocklist; compile without that entry to show it");
  }

  final void warn(List<String> subjects, String predicate) {
    for (String text : subjects) {
      ErrorOutput.warning(spec.commandLine().getErr(), "'" + text + "' " + predicate + ".");
    }
  }
}
