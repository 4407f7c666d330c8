package dev.prefixmill.cli.command;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.runtime.storage.HadoopStorage;
import dev.prefixmill.store.Store;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The {@code --store} option that commands share. */
final class StoreOption {
  static final String DESCRIPTION =
      "The folder that holds the suggestions, or a URI such as hdfs://host/path.";

  @Option(
      names = "--store",
      converter = SecretRejectingConverter.class,
      required = true,
      paramLabel = "DIR",
      description = DESCRIPTION)
  String folder;

  static StoreOption of(String folder) {
    StoreOption option = new StoreOption();
    option.folder = folder;
    return option;
  }

  /** Returns the store, which need not exist yet. */
  Store store() {
    if (folder.isBlank() || folder.matches("(?i)https?://.*")) {
      throw Failure.usage("--store must be a folder or a Hadoop URI here, not '" + folder + "'");
    }
    if (isRemote()) {
      SparkRuntime.quietUnlessConfigured();
      return new Store(HadoopStorage.at(folder));
    }
    Path path = path();
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw new Failure(folder + " is a file; give --store a folder");
    }
    return Store.local(path);
  }

  /** Returns the store, and fails if it does not exist, as when the path is mistyped. */
  Store existing() {
    Store store = store();
    if (!store.exists() && (isRemote() || !Files.isDirectory(path()))) {
      throw new Failure(
          "there is no store at "
              + folder
              + "; check --store, or make one with 'prefixmill compile'");
    }
    return store;
  }

  private boolean isRemote() {
    return folder.contains("://") && !folder.startsWith("file:");
  }

  private Path path() {
    return Path.of(folder.replaceFirst("^file:(//)?(?=/)", ""));
  }
}
