package dev.prefixmill.job.ingest.source;

import dev.prefixmill.error.Failure;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Expands the paths that the user gave (files, folders, globs and Kafka addresses) into logs.
 * Hadoop's own globber is not used, because it fails on a colon in a name and cannot take a name
 * with brackets literally.
 */
public final class LogLister {
  private static final Pattern URI_START = Pattern.compile("(?i)[a-z][a-z0-9+.-]+:/.*");
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{\\\\]");

  /** Hidden files, markers such as _SUCCESS, Excel's locks, unfinished copies and notes. */
  private static final Pattern NOT_A_LOG =
      Pattern.compile("(?is)(\\.|_|~\\$|readme).*|.*\\.(_copying_|crdownload|md)");

  private final Configuration hadoop;
  private final List<LogFile> files = new ArrayList<>();
  private final Set<String> seenFiles = new HashSet<>();
  private final Set<String> seenFolders = new HashSet<>();
  private final int maxFilesPerPath;

  /** How many files the current path has matched, including those that were listed before. */
  private int found;

  private LogLister(Configuration hadoop, int maxFilesPerPath) {
    this.hadoop = hadoop;
    this.maxFilesPerPath = maxFilesPerPath;
  }

  /** Returns each log once, sorted by URI. Throws if a path matches no log. */
  public static List<LogFile> list(Configuration hadoop, List<String> paths, int maxFilesPerPath) {
    LogLister lister = new LogLister(hadoop, maxFilesPerPath);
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
    try {
      Path path = parse(name);
      FileSystem system = HadoopLogOpener.fileSystem(path, hadoop);
      path = system.makeQualified(path);
      List<FileStatus> matches = matches(system, path);
      if (matches.isEmpty()) {
        boolean glob = WILDCARD.matcher(name).find();
        throw new Failure(
            (glob ? "no file matches " : "there is no file or folder ")
                + SafeText.name(name)
                + "; check the path of the log");
      }
      found = 0;
      seenFolders.clear();
      for (FileStatus match : matches) {
        collect(system, match, true);
      }
      if (found == 0) {
        throw new Failure(
            "there are no logs in "
                + SafeText.name(name)
                + "; name a folder that has some (names that start with . or _ are passed over)");
      }
    } catch (IOException | IllegalArgumentException | URISyntaxException e) {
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

  /** Takes a name without a scheme as a plain path, so that a colon in it is no scheme. */
  private static Path parse(String name) throws URISyntaxException {
    if (URI_START.matcher(name).matches() || name.isEmpty()) {
      return new Path(name);
    }
    return new Path(new URI(null, null, name.startsWith("/") ? name : "./" + name, null, null));
  }

  /** Tries the path literally, then as percent-encoded, and last as a glob. */
  private static List<FileStatus> matches(FileSystem system, Path path) throws IOException {
    FileStatus literal = status(system, path);
    URI uri = path.toUri();
    if (literal == null && uri.getPath().contains("%")) {
      try {
        literal = status(system, new Path(new URI(path.toString())));
      } catch (URISyntaxException e) {
        // The name was not percent-encoded after all.
      }
    }
    if (literal != null) {
      return List.of(literal);
    }
    List<FileStatus> matches = new ArrayList<>();
    if (WILDCARD.matcher(uri.getPath()).find()) {
      for (String glob : GlobExpander.expand(uri.getPath())) {
        List<String> parts = Arrays.stream(glob.split("/", -1)).filter(p -> !p.isEmpty()).toList();
        expand(system, new Path(uri.getScheme(), uri.getAuthority(), "/"), parts, matches);
      }
    }
    return matches;
  }

  private static void expand(FileSystem system, Path at, List<String> parts, List<FileStatus> out)
      throws IOException {
    if (parts.isEmpty()) {
      FileStatus status = status(system, at);
      if (status != null) {
        out.add(status);
      }
      return;
    }
    String part = parts.get(0);
    List<String> rest = parts.subList(1, parts.size());
    Path literal = new Path(at, new Path(null, null, part));
    if (!WILDCARD.matcher(part).find() || status(system, literal) != null) {
      expand(system, literal, rest, out);
      return;
    }
    FileStatus folder = status(system, at);
    if (folder == null || !folder.isDirectory()) {
      return;
    }
    GlobFilter glob = new GlobFilter(part);
    boolean hiddenWanted = NOT_A_LOG.matcher(part).matches();
    for (FileStatus child : system.listStatus(at)) {
      if (glob.accept(child.getPath()) && (hiddenWanted || isLog(child))) {
        if (rest.isEmpty()) {
          out.add(child);
        } else if (child.isDirectory()) {
          expand(system, child.getPath(), rest, out);
        }
      }
    }
  }

  private static @Nullable FileStatus status(FileSystem system, Path path) throws IOException {
    try {
      return system.getFileStatus(path);
    } catch (FileNotFoundException e) {
      return null;
    }
  }

  private static boolean isLog(FileStatus status) {
    return !NOT_A_LOG.matcher(status.getPath().getName()).matches();
  }

  /** Adds a file, or all the logs below a folder. Only a pipe that was named is an error. */
  private void collect(FileSystem system, FileStatus status, boolean named) throws IOException {
    if (found >= maxFilesPerPath) {
      return;
    }
    URI uri = status.getPath().toUri();
    String identity = uri.toString();
    if ("file".equals(uri.getScheme())) {
      java.nio.file.Path local = java.nio.file.Path.of(uri.getPath());
      if (!status.isDirectory() && !Files.isRegularFile(local)) {
        if (named) {
          throw new Failure(
              SafeText.name(uri.getPath())
                  + " is a pipe or a device, and logs are read more than once; save it to a file");
        }
        return;
      }
      identity = local.toRealPath().toString();
    }
    if (!status.isDirectory()) {
      found++;
      if (seenFiles.add(identity)) {
        files.add(HdfsOpenFiles.current(system, status));
      }
    } else if (seenFolders.add(identity)) {
      FileStatus[] children = system.listStatus(status.getPath());
      Arrays.sort(children);
      for (FileStatus child : children) {
        if (isLog(child)) {
          collect(system, child, false);
        }
      }
    }
  }
}
