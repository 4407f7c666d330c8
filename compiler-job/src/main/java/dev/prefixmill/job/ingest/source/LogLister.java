package dev.prefixmill.job.ingest.source;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.storage.Parallel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Expands the paths that the user gave (files, folders, globs, tables and Kafka addresses) into
 * logs.
 */
public final class LogLister {

  private static final Pattern COLUMNAR = Pattern.compile(".*\\.(parquet|orc|avro)");

  private final Configuration hadoop;
  private final List<LogFile> files = new ArrayList<>();
  private final Set<String> seenFiles = new HashSet<>();
  private final Set<String> seenFolders = new HashSet<>();
  private final Set<Path> plainFolders = new HashSet<>();
  private final Instant since;
  private final int maxFilesPerPath;

  /** How many files the current path has matched, including those that were listed before. */
  private int found;

  private LogLister(Configuration hadoop, Instant since, int maxFilesPerPath) {
    this.since = since;
    this.hadoop = hadoop;
    this.maxFilesPerPath = maxFilesPerPath;
  }

  /**
   * Returns each log once, sorted by URI. Throws if a path matches no log.
   *
   * @param since folders whose names date them well before this are passed over
   */
  public static List<LogFile> list(
      Configuration hadoop, List<String> paths, Instant since, int maxFilesPerPath) {
    LogLister lister = new LogLister(hadoop, since, maxFilesPerPath);
    paths.forEach(lister::add);
    return lister.files.stream().sorted(Comparator.comparing(LogFile::uri)).toList();
  }

  private void add(String name) {
    if (KafkaAddress.isTopic(name)) {
      if (seenFiles.add(KafkaAddress.parse(name).toString())) {
        files.add(KafkaAddress.asLogFile(name));
      }
      return;
    }
    if (name.startsWith(TableAddress.PREFIX)) {
      addTable(TableAddress.parse(name));
      return;
    }
    try {
      Path path = PathGlob.parse(name);
      FileSystem system = HadoopLogOpener.fileSystem(path, hadoop);
      path = system.makeQualified(path);
      List<FileStatus> matches = PathGlob.matches(system, path, since);
      if (matches.isEmpty() && isPruning()) {
        checkOlderFolders(name);
        return;
      }
      if (matches.isEmpty()) {

        throw new Failure(
            (PathGlob.isGlob(name) ? "no file matches " : "there is no file or folder ")
                + SafeText.name(name)
                + "; check the path of the log");
      }
      found = 0;
      seenFolders.clear();
      int before = files.size();
      collect(system, matches);
      if (files.subList(before, files.size()).stream()
          .anyMatch(file -> COLUMNAR.matcher(file.uri()).matches())) {
        matches.forEach(match -> refusePartOfTable(system, match.getPath()));
      }
      if (found == 0 && isPruning()) {
        checkOlderFolders(name);
      } else if (found == 0) {
        throw new Failure(
            "there are no logs in "
                + SafeText.name(name)
                + "; name a folder that has some (names that start with . or _ are passed over)");
      }
    } catch (IOException | IllegalArgumentException | URISyntaxException | UncheckedIOException e) {
      throw cannotList(name, e);
    } catch (RuntimeException e) {
      // Hadoop throws this when the connector for the URI's scheme is not installed.
      if (e.getCause() instanceof ClassNotFoundException) {
        throw cannotList(name, e);
      }
      throw e;
    }
  }

  private static Failure cannotList(String name, Exception e) {
    return new Failure(
        "cannot list "
            + SafeText.name(name)
            + " ("
            + SafeText.firstLine(e)
            + "); check the path, its file system and its permissions",
        e);
  }

  /** Adds files, and all the logs below folders, which it lists several at a time. */
  private void collect(FileSystem system, List<FileStatus> named) throws IOException {
    Deque<FileStatus> folders = new ArrayDeque<>();
    take(system, named, true, folders);
    while (!folders.isEmpty() && found < maxFilesPerPath) {
      List<FileStatus> batch =
          Stream.generate(folders::pop)
              .limit(Math.min(folders.size(), 4 * Parallel.CALLS))
              .toList();
      List<FileStatus[]> listings = Parallel.map(batch, folder -> children(system, folder));
      for (int i = 0; i < batch.size(); i++) {
        TableFormat format = TableFormat.of(system, listings.get(i));
        if (format != null) {
          addTable(
              new TableAddress(
                  batch.get(i).getPath().toUri().toString().replaceFirst("/$", ""), format));
        } else {
          List<FileStatus> logs =
              Arrays.stream(listings.get(i)).filter(PathGlob::isLog).sorted().toList();
          take(system, DatedFolders.since(since, logs), false, folders);
        }
      }
    }
  }

  private static FileStatus[] children(FileSystem system, FileStatus folder) {
    try {
      return system.listStatus(folder.getPath());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Adds the files, and leaves the folders for later. Only a pipe that was named is an error. */
  private void take(
      FileSystem system, List<FileStatus> entries, boolean named, Deque<FileStatus> folders)
      throws IOException {
    List<FileStatus> unseen = new ArrayList<>();
    for (FileStatus entry : entries) {
      URI uri = entry.getPath().toUri();
      String identity = uri.toString();
      if ("file".equals(uri.getScheme())) {
        java.nio.file.Path local = java.nio.file.Path.of(uri.getPath());
        if (!entry.isDirectory() && !Files.isRegularFile(local)) {
          if (named) {
            throw new Failure(
                SafeText.name(uri.getPath())
                    + " is a pipe or a device, and logs are read more than once; save it to a file");
          }
          continue;
        }
        identity = local.toRealPath().toString();
      }
      if (entry.isDirectory()) {
        if (seenFolders.add(identity)) {
          folders.push(entry);
        }
      } else if (found++ < maxFilesPerPath && seenFiles.add(identity)) {
        unseen.add(entry);
      }
    }
    files.addAll(HdfsOpenFiles.current(system, unseen));
  }

  private void addTable(TableAddress table) {
    found++;
    if (seenFiles.add(table.asLogFile().uri())) {
      files.add(table.asLogFile());
    }
  }

  private void refusePartOfTable(FileSystem system, Path part) {
    for (Path folder = part.getParent();
        folder != null && plainFolders.add(folder);
        folder = folder.getParent()) {
      TableFormat format = TableFormat.of(system, folder);
      if (format != null) {
        throw new Failure(
            "%s is part of a %s table, whose files still hold deleted rows; name the whole table, %s"
                .formatted(
                    SafeText.name(new LogFile(part.toUri().toString(), 0, 0)),
                    format,
                    new TableAddress(folder.toUri().toString(), format)));
      }
    }
  }

  private boolean isPruning() {
    return !since.equals(Instant.MIN);
  }

  /** The recent folders hold no log, which is an error only if the older ones hold none either. */
  private void checkOlderFolders(String name) {
    new LogLister(hadoop, Instant.MIN, 1).add(name);
  }
}
