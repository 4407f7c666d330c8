package dev.prefixmill.cli.command;

import dev.prefixmill.store.Block;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The texts and items that block and unblock take. */
final class BlockArguments {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Parameters(
      arity = "0..*",
      paramLabel = "TEXT",
      description = "Each argument is one rule, so put quotes around a phrase.")
  List<String> texts = new ArrayList<>();

  @Option(
      names = "--item",
      paramLabel = "ID",
      description = "An item of the catalogue. Repeatable.")
  List<String> items = new ArrayList<>();

  List<Block> blocks() {
    if (texts.isEmpty() && items.isEmpty()) {
      throw new ParameterException(
          command.commandLine(), "Missing required parameter: 'TEXT', or --item");
    }
    return Stream.concat(
            texts.stream().map(Block::of), items.stream().map(id -> new Block(id, true, "", 0)))
        .toList();
  }
}
