package dev.prefixmill.cli.command;

import dev.prefixmill.cli.file.RulesToml;
import dev.prefixmill.error.Failure;
import dev.prefixmill.store.RulesChange;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "rules",
    description = {
      "Keep all blocks and pins in one file.",
      "'export' prints that file, and 'apply' makes the rules what it says."
    },
    customSynopsis = {
      "prefixmill rules export --store=DIR",
      "       prefixmill rules apply --store=DIR [--dry-run] FILE"
    },
    footerHeading = "%nExample:%n",
    footer = {
      "  prefixmill rules export --store store > rules.toml",
      "  prefixmill rules apply --store store rules.toml"
    })
final class RulesCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin StoreOption store;

  @Parameters(index = "0", paramLabel = "export|apply", description = "What to do.")
  String action;

  @Parameters(index = "1", arity = "0..1", paramLabel = "FILE", description = "The rules to apply.")
  @Nullable Path file;

  @Option(names = "--dry-run", description = "Say what would change, and change nothing.")
  boolean dryRun;

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    if (action.equals("export") && file == null) {
      out.print(RulesToml.write(store.existing().rules()));
    } else if (action.equals("apply") && file != null) {
      RulesToml wanted = RulesToml.read(file);
      RulesEdit edit = new RulesEdit(spec, store.existing(), dryRun);
      edit.refusePrivateTexts(wanted.rules().pinned());
      RulesChange change = edit.editor.apply(wanted.rules(), wanted.asOf());
      if (Stream.of(change.blocked(), change.unblocked(), change.pinned(), change.unpinned())
          .allMatch(List::isEmpty)) {
        out.println(change.differs() ? "Only notes or the order change." : "Nothing changes.");
      }
      edit.report(change);
    } else {
      throw Failure.usage("give 'rules export', which prints the rules, or 'rules apply FILE'");
    }
    return ExitCodes.OK;
  }
}
