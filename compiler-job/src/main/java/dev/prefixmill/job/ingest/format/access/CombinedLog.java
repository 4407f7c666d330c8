package dev.prefixmill.job.ingest.format.access;

import static dev.prefixmill.text.WordTokenizer.isDigit;

import dev.prefixmill.job.ingest.format.Encodings;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.access.SearchRequestFilter.LoggedRequest;
import dev.prefixmill.job.ingest.format.text.LineParser;

/**
 * The common and combined access log formats of nginx and Apache.
 *
 * <pre>[host] address ident user [time] "request" status bytes ["referrer" "agent" ["forwarded"]]
 * </pre>
 */
public record CombinedLog() implements RequestLayout {
  @Override
  public String describe() {
    return "access log";
  }

  @Override
  public LineParser parser(SearchRequestFilter requests) {
    return (bytes, from, to, row) -> parse(Encodings.raw(bytes, from, to), requests, row);
  }

  private static void parse(String line, SearchRequestFilter requests, RawRow row) {
    int timeEnd = line.indexOf("] \"");
    int timeStart = line.lastIndexOf(" [", timeEnd);
    int requestEnd = timeStart < 0 ? -1 : closingQuote(line, timeEnd + 2);
    if (requestEnd < 0 || !hasStatus(line, requestEnd)) {
      row.skip(SkipReason.MALFORMED);
      return;
    }
    String agent = "";
    String forwarded = "";
    int quoted = 0;
    for (int open = line.indexOf('"', requestEnd + 1); open >= 0; quoted++) {
      int close = closingQuote(line, open);
      if (close < 0) {
        row.skip(SkipReason.MALFORMED);
        return;
      }
      if (quoted == 1) {
        agent = line.substring(open + 1, close);
      } else if (quoted == 2 && line.charAt(open - 1) == ' ') {
        forwarded = line.substring(open + 1, close);
      }
      open = line.indexOf('"', close + 1);
    }
    String request = line.substring(timeEnd + 3, requestEnd);
    int question = request.indexOf('?');
    int space = request.indexOf(' ');
    if (space < 0 || question < space) {
      row.skip(SkipReason.NOT_A_SEARCH);
      return;
    }
    int protocol = request.lastIndexOf(" HTTP/");
    requests.fill(
        new LoggedRequest(
            request.substring(0, space),
            request.substring(space + 1, question),
            request.substring(question + 1, protocol > question ? protocol : request.length()),
            line.substring(requestEnd + 2, requestEnd + 5),
            agent,
            line.substring(timeStart + 2, timeEnd),
            address(line.substring(0, timeStart)),
            forwarded),
        false,
        row);
  }

  private static boolean hasStatus(String line, int requestEnd) {
    return line.startsWith(" ", requestEnd + 1)
        && requestEnd + 5 <= line.length()
        && isDigit(line.charAt(requestEnd + 2))
        && isDigit(line.charAt(requestEnd + 3))
        && isDigit(line.charAt(requestEnd + 4));
  }

  static int closingQuote(String line, int open) {
    for (int i = open + 1; i < line.length(); i++) {
      if (line.charAt(i) == '\\') {
        i++;
      } else if (line.charAt(i) == '"') {
        return i;
      }
    }
    return -1;
  }

  /**
   * The first address or list of addresses before the time, past a virtual host or a syslog prefix
   * if there is one.
   */
  private static String address(String start) {
    String[] words = start.replace(", ", ",").split(" ", -1);
    for (String word : words) {
      String bare = word.substring(word.lastIndexOf(',') + 1);
      int colons = bare.length() - bare.replace(":", "").length();
      // One colon marks a virtual host (192.0.2.1:80), and two mark a time (10:00:00).
      if (SearchRequestFilter.isAddress(bare)
          && (colons == 0 || colons > 2 || bare.contains("::"))) {
        return word;
      }
    }
    return words[Math.max(0, words.length - 3)];
  }
}
