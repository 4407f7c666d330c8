package dev.prefixmill.job.filter;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.storage.Storage;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Reads a blocklist with one entry a line, which a spreadsheet may have put in quotes. */
public final class BlocklistFile {

  /**
   * Matches a line with a second column. A single quoted cell and an exact query may contain
   * separators.
   */
  private static final Pattern COLUMNS =
      Pattern.compile("^\\s*+(?!=)(?:\"(?:[^\"]++|\"\")*+\")?+[^,;\\t]*+[,;\\t][,;\\s]*+\\S");

  private BlocklistFile() {}

  /** Joins the files of one option, and refuses now what the store would refuse after the job. */
  public static List<String> readAll(List<Path> files) {
    List<String> entries = new ArrayList<>();
    long bytes = 0;
    for (Path file : files) {
      List<String> more = read(file);
      bytes += more.stream().mapToLong(entry -> Utf8.length(entry) + 1L).sum();
      if (bytes > Storage.MAX_READ_BYTES) {
        throw new Failure(
            file + " takes the lists of one option past 64 MB, the limit; shorten them");
      }
      entries.addAll(more);
    }
    return entries;
  }

  /** Returns the entries of a file, without its comments and empty lines. */
  public static List<String> read(Path file) {
    List<String> entries = new ArrayList<>();
    int number = 0;
    int withColumns = 0;
    for (String line : ListFile.lines(file)) {
      number++;
      String entry = unquote(SurfaceForm.clean(line));
      if (entry.isEmpty() || Blocklist.isComment(entry) || (number == 1 && entry.equals("sep="))) {
        continue;
      }
      if (entry.codePointCount(0, entry.length()) > SurfaceForm.MAX_CHARACTERS + 2) {
        throw new Failure(
            "line %d of %s is longer than any query (%d characters); put one entry on each line"
                .formatted(number, file, SurfaceForm.MAX_CHARACTERS));
      }
      entries.add(entry);
      withColumns += COLUMNS.matcher(line).lookingAt() ? 1 : 0;
    }
    if (2 * withColumns > entries.size()) {
      throw new Failure(
          file
              + " seems to have several entries or columns on a line; put one entry on each line, in double quotes if it holds a comma");
    }
    return entries;
  }

  /** Removes the quotes and the trailing empty cells that a spreadsheet adds. */
  private static String unquote(String line) {
    int end = line.length();
    while (end > 0 && ",; ".indexOf(line.charAt(end - 1)) >= 0) {
      end--;
    }
    if (end >= 2 && line.charAt(0) == '"' && line.charAt(end - 1) == '"') {
      return line.substring(1, end - 1).replace("\"\"", "\"").strip();
    }
    return line.substring(0, end);
  }
}
