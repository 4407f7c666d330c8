package dev.prefixmill.cli.command;

import dev.prefixmill.store.Store;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --base} option of the commands that can read a base that is not live. */
final class BaseOption {
  @Option(
      names = "--base",
      paramLabel = "VERSION",
      description = "Use this base, with the live trends and rules. Default: the live one.")
  @Nullable String version;

  Store in(StoreOption store) {
    return version == null ? store.existing() : store.existing().previewing(version);
  }
}
