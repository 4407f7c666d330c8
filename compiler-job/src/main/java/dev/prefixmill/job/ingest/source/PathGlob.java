package dev.prefixmill.job.ingest.source;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Finds what a path or a glob names. Hadoop's own globber is not used, because it fails on a colon
 * in a name and cannot take a name with brackets literally.
 */
final class PathGlob {
  private static final Pattern URI_START = Pattern.compile("(?i)[a-z][a-z0-9+.-]+:/.*");
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{\\\\]");

  /** Hidden files, markers such as _SUCCESS, Excel's locks, unfinished copies and notes. */
  private static final Pattern NOT_A_LOG =
      Pattern.compile("(?is)(\\.|_|~\\$|readme).*|.*\\.(_copying_|crdownload|md)");

  private PathGlob() {}

  static boolean isGlob(String name) {
    return WILDCARD.matcher(name).find();
  }

  /** Takes a name without a scheme as a plain path, so that a colon in it is no scheme. */
  static Path parse(String name) throws URISyntaxException {
    if (URI_START.matcher(name).matches() || name.isEmpty()) {
      return new Path(name);
    }
    return new Path(new URI(null, null, name.startsWith("/") ? name : "./" + name, null, null));
  }

  /** Tries the path literally, then as percent-encoded, and last as a glob. */
  static List<FileStatus> matches(FileSystem system, Path path, Instant since) throws IOException {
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
        expand(system, new Path(uri.getScheme(), uri.getAuthority(), "/"), parts, since, matches);
      }
    }
    return matches;
  }

  private static void expand(
      FileSystem system, Path at, List<String> parts, Instant since, List<FileStatus> out)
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
      expand(system, literal, rest, since, out);
      return;
    }
    FileStatus folder = status(system, at);
    if (folder == null || !folder.isDirectory()) {
      return;
    }
    GlobFilter glob = new GlobFilter(part);
    boolean hiddenWanted = NOT_A_LOG.matcher(part).matches();
    List<FileStatus> children =
        Arrays.stream(system.listStatus(at))
            .filter(child -> glob.accept(child.getPath()) && (hiddenWanted || isLog(child)))
            .toList();
    for (FileStatus child : DatedFolders.since(since, children)) {
      if (rest.isEmpty()) {
        out.add(child);
      } else if (child.isDirectory()) {
        expand(system, child.getPath(), rest, since, out);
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

  static boolean isLog(FileStatus status) {
    return !NOT_A_LOG.matcher(status.getPath().getName()).matches();
  }
}
