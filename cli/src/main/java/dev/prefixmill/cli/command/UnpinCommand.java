package dev.prefixmill.cli.command;

import dev.prefixmill.store.RulesChange;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "unpin",
    description = "Remove pins.",
    footerHeading = "%nExample:%n",
    footer = "  prefixmill unpin --store store 'Gift cards'")
final class UnpinCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin StoreOption store;

  @Parameters(
      arity = "1..*",
      paramLabel = "TEXT",
      description = "Each argument is one pin, so put quotes around a phrase.")
  List<String> texts;

  @Override
  public Integer call() {
    RulesEdit edit = new RulesEdit(spec, store.existing(), false);
    RulesChange change = edit.editor.unpin(texts);
    edit.warn(
        RulesEdit.quoted(edit.editor.exceptPins(texts, change.unpinned())),
        "is not among the pins");
    edit.report(change);
    return ExitCodes.OK;
  }
}
