package dev.prefixmill.cli.command;

import dev.prefixmill.store.Block;
import dev.prefixmill.store.RulesChange;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "unblock",
    description = {
      "Remove blocks.",
      "Give each as it was blocked; 'prefixmill inspect' lists them. What compile --blocklist left out returns only with a new compile."
    },
    footerHeading = "%nExample:%n",
    footer = "  prefixmill unblock --store store 'casino*'")
final class UnblockCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin StoreOption store;
  @Mixin BlockArguments arguments;

  @Override
  public Integer call() {
    List<Block> blocks = arguments.blocks();
    RulesEdit edit = new RulesEdit(spec, store.existing(), false);
    RulesChange change = edit.editor.unblock(blocks);
    edit.warn(edit.editor.except(blocks, change.unblocked()), "is not among the blocks");
    edit.report(change);
    edit.warn(
        RulesEdit.quoted(edit.editor.blockedAmong(arguments.texts, change.after().blocks())),
        "is still blocked by another rule; 'prefixmill inspect' lists them");
    edit.warnIfOnBlocklist(arguments.texts);
    return ExitCodes.OK;
  }
}
