package dev.prefixmill.cli.command;

import dev.prefixmill.store.Block;
import dev.prefixmill.store.RulesChange;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "block",
    description = {
      "Keep words, phrases or items out of every list, within seconds.",
      "A rule matches whole words, also in the plural or in disguise. 'word*' also matches longer words, and '=a query' matches that query only."
    },
    footerHeading = "%nExample:%n",
    footer = "  prefixmill block --store store 'free iphone' 'casino*' '=gift card'")
final class BlockCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin StoreOption store;
  @Mixin BlockArguments arguments;

  @Option(names = "--dry-run", description = "Say what it would hide, and change nothing.")
  boolean dryRun;

  @Override
  public Integer call() {
    List<Block> blocks = arguments.blocks();
    RulesEdit edit = new RulesEdit(spec, store.existing(), dryRun);
    RulesChange change = edit.editor.block(blocks);
    edit.warn(edit.editor.except(blocks, change.blocked()), "was already blocked");
    edit.report(change);
    return ExitCodes.OK;
  }
}
