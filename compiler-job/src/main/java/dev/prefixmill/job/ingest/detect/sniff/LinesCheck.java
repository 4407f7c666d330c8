package dev.prefixmill.job.ingest.detect.sniff;

import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/** Refuses to read a text as one query a line unless it looks like queries. */
final class LinesCheck {
  /**
   * A kind of line that is not a query.
   *
   * @param telling whether so few people search for such a thing that a tenth of the lines is
   *     enough
   */
  private record Sign(String seen, boolean telling, Pattern pattern) {
    Sign(String seen, boolean telling, String pattern) {
      this(seen, telling, Pattern.compile(pattern));
    }
  }

  private static final String LEVEL =
      "(?:TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|SEVERE|FATAL|CRITICAL)";
  private static final List<Sign> SIGNS =
      List.of(
          new Sign(
              "stack traces",
              true,
              "^\\s*at [\\w$./<>@-]+ ?(?:\\(|.*:\\d+)\\S*[.:(]|^Caused by: |^\\s*\\.\\.\\. \\d+ (?:more|common)|^Traceback \\(|^\\s+File \".*\", line \\d|^#\\d+ .*(?:\\(\\d+\\): |0x)|\\.(?:go|rb):\\d+(?: \\+0x|:in )"),
          new Sign(
              "a program's messages",
              true,
              "^\\W?"
                  + LEVEL
                  + "[]: ].*[:\\[=]|^"
                  + LEVEL
                  + ":|\\["
                  + LEVEL
                  + " *]|\\blevel=\\w+ "),
          new Sign(
              "lines with times", true, "\\d:\\d\\d:\\d\\d.* .* |\\d{4}-\\d\\d-\\d\\d[ T]\\d\\d:"),
          new Sign("web requests", true, " HTTP/\\d"),
          new Sign(
              "lines with dates or times",
              false,
              "^\\W?\\d{4}-\\d\\d-\\d\\d|\\d:\\d\\d:\\d\\d|^1\\d{9,12}\\b."),
          new Sign(
              "markup or code",
              false,
              "^\\s*(?:<[a-zA-Z/?!]|[{}]|//|(?:import|package|def|INSERT|SELECT) )|[;{}]$"),
          new Sign("settings or URL parameters", false, "^\\s*[\\w.-]+ ?= ?\\S|\\w=\\S*[ &]\\w+="),
          new Sign(
              "paths or links with parameters",
              false,
              "^(?:GET |POST )?/\\S+$|^https?://\\S+[?/]\\S*[=/]"),
          new Sign(
              "ids or addresses",
              false,
              "^(?:\\p{XDigit}{8}-\\p{XDigit}{4}-|\\p{XDigit}{32}|\\d{1,3}(?:\\.\\d{1,3}){3}\\b)"),
          new Sign("long lines", false, "^.{200}|^(?:\\S+ +){25}"));

  private static final Pattern LOGGED =
      Pattern.compile("^\\S*[ T]?\\d\\d:\\d\\d:\\d\\d,\\d{3}]? .{0,60}\\b" + LEVEL + "\\b");

  private LinesCheck() {}

  /** Whether a text starts as Log4j's and Python's logs do. */
  static boolean isLoggerOutput(List<String> lines) {
    return LOGGED.matcher(StringUtils.left(lines.get(0), 300)).find();
  }

  /** Takes the first lines that are not blank, with an overlong one as an empty text. */
  static void check(List<String> lines) {
    Map<Sign, Integer> seen = new LinkedHashMap<>();
    for (String line : lines) {
      String start = line.isEmpty() ? " ".repeat(200) : StringUtils.left(line, 300);
      SIGNS.stream()
          .filter(sign -> sign.pattern.matcher(start).find())
          .findFirst()
          .ifPresent(sign -> seen.merge(sign, 1, Integer::sum));
    }
    int unlike = seen.values().stream().mapToInt(Integer::intValue).sum();
    int telling =
        seen.entrySet().stream()
            .filter(sign -> sign.getKey().telling)
            .mapToInt(Map.Entry::getValue)
            .sum();
    if (unlike * 2 <= lines.size() && (telling < 2 || telling * 10 < lines.size())) {
      return;
    }
    if (lines.get(0).isEmpty()) {
      throw new UnreadableLogException("has lines over 1 MB; save it with one record a line");
    }
    String kinds =
        seen.entrySet().stream()
            .sorted(Map.Entry.<Sign, Integer>comparingByValue().reversed())
            .limit(2)
            .map(sign -> sign.getKey().seen)
            .collect(Collectors.joining(" and "));
    throw new UnreadableLogException(
        "is in no known log format, and does not look like queries: %d of its first %d lines are %s; name a format with --format (lines, if each line is one query)"
            .formatted(unlike, lines.size(), kinds));
  }
}
