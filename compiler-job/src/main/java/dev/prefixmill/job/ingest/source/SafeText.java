package dev.prefixmill.job.ingest.source;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.privacy.PrivateText;
import dev.prefixmill.text.SurfaceForm;
import java.net.URI;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Makes file names, cell values and exception messages safe to print. Logs are untrusted and hold
 * personal data, so control characters are replaced and a value that may identify a user is left
 * out.
 */
public final class SafeText {
  private static final int MAX_SHOWN = 50;
  private static final int MAX_LISTED = 8;

  /** IPv4 and IPv6 addresses, and the long runs of hex digits that ids are made of. */
  private static final Pattern ADDRESS_OR_ID =
      Pattern.compile(
          "\\d{1,3}(\\.\\d{1,3}){3}|::|(\\p{XDigit}{1,4}:){5}"
              + "|\\p{XDigit}{8}-\\p{XDigit}{4}-|(?=\\d{0,15}[a-fA-F])\\p{XDigit}{16}");

  private SafeText() {}

  /** Returns the cell in quotes and shortened, or "" if it is empty or may identify a user. */
  public static String quote(String cell) {
    String text = SurfaceForm.clean(cell.substring(0, Math.min(cell.length(), 4 * MAX_SHOWN)));
    if (text.isEmpty() || PrivateText.in(text) != null || ADDRESS_OR_ID.matcher(text).find()) {
      return "";
    }
    if (text.codePointCount(0, text.length()) > MAX_SHOWN) {
      text = text.substring(0, text.offsetByCodePoints(0, MAX_SHOWN)) + "...";
    }
    return "'" + text + "'";
  }

  public static String quoteAll(List<String> cells) {
    List<String> shown = cells.stream().map(SafeText::quote).filter(s -> !s.isEmpty()).toList();
    String first = shown.stream().limit(MAX_LISTED).collect(Collectors.joining(", "));
    return shown.size() > MAX_LISTED
        ? first + " and " + (shown.size() - MAX_LISTED) + " more"
        : first;
  }

  /** A path with its control characters replaced. */
  public static String name(String path) {
    StringBuilder out = new StringBuilder();
    path.codePoints()
        .map(c -> Character.isISOControl(c) || Character.getType(c) == Character.FORMAT ? '?' : c)
        .forEach(out::appendCodePoint);
    return out.toString();
  }

  /**
   * Names a local file by its path, which is relative if it is below the working folder, and any
   * other file by its URI without credentials.
   */
  public static String name(LogFile file) {
    if (file.isTable()) {
      return TableAddress.of(file).toString();
    }
    URI uri = URI.create(file.uri());
    String path = String.valueOf(uri.getPath());
    if (!"file".equals(uri.getScheme())) {
      String authority = uri.getAuthority() == null ? "" : uri.getAuthority();
      String host = authority.substring(authority.indexOf('@') + 1);
      return name(uri.getScheme() + "://" + host + path);
    }
    String here = System.getProperty("user.dir") + "/";
    return name(path.startsWith(here) ? path.substring(here.length()) : path);
  }

  /** The first line of an exception's message, shortened. */
  public static String firstLine(Throwable e) {
    String message = e.getMessage() == null ? e.getClass().getSimpleName() : e.getMessage();
    String line = name(message.lines().findFirst().orElse(""));
    return line.length() > 200 ? line.substring(0, 200) + "..." : line;
  }

  /** Completes a warning such as "is empty" with the file's name. */
  public static String warning(LogFile file, String problem) {
    return name(file) + " " + problem + ".";
  }

  /** Turns an {@link UnreadableLogException} or an I/O error into a failure that names the file. */
  public static Failure readFailure(LogFile file, Exception e) {
    return new Failure(
        e instanceof UnreadableLogException
            ? name(file) + " " + e.getMessage()
            : "cannot read "
                + name(file)
                + " ("
                + firstLine(e)
                + "); check that it is whole and readable, on a cluster by every executor",
        e);
  }
}
