package dev.prefixmill.job.ingest.format.engine;

import dev.prefixmill.job.ingest.format.Encodings;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.access.UrlParameters;
import dev.prefixmill.job.ingest.format.text.LineParser;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Picks the searches out of Solr's log, whose other lines are no fault.
 *
 * <pre>time INFO ... path=/select params={q=garden+hose&amp;rows=10} hits=12 status=0 QTime=3</pre>
 */
public final class SolrLogParser implements LineParser {
  public static final List<String> HEADINGS = List.of("query", "time", "total hits");

  /** A request, or any line of one of Solr's loggers. */
  public static final Pattern SIGN =
      Pattern.compile(
          "^(?!\\{).*(?: path=\\S+ params=\\{.*QTime=\\d| o\\.a\\.s\\.(?:s\\.SolrDispatchFilter|c\\.(?:SolrCore|CoreContainer)) )");

  private static final String PARAMS = " params={";
  private static final Pattern TIME =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d[ T]\\d\\d:\\d\\d:\\d\\d(?:[.,]\\d+)?Z?");
  private static final Pattern OUTCOME = Pattern.compile(" hits=(\\d+) .*status=(-?\\d+)");
  private static final Pattern KEYSTROKE_PATH =
      Pattern.compile("(?i).*(suggest|autocomplete|typeahead|terms|spell).*");

  @Override
  public void parse(byte[] bytes, int from, int to, RawRow row) {
    String line = Encodings.raw(bytes, from, to);
    int start = line.indexOf(PARAMS);
    int end = line.lastIndexOf('}');
    int pathAt = start < 0 ? -1 : line.lastIndexOf(" path=", start);
    Matcher outcome = OUTCOME.matcher(line);
    if (pathAt < 0 || end < start || !outcome.find(end)) {
      row.skip(SkipReason.NOT_A_SEARCH);
      return;
    }
    String path = line.substring(pathAt + " path=".length(), start);
    String params = line.substring(start + PARAMS.length(), end);
    if (path.equals("null")
        || path.startsWith("/admin")
        || "true".equals(UrlParameters.find(params, "isShard"))
        || UrlParameters.find(params, "shard.url") != null
        || params.contains("event=firstSearcher")
        || params.contains("event=newSearcher")) {
      row.skip(SkipReason.INTERNAL_REQUEST);
    } else if (KEYSTROKE_PATH.matcher(path).matches()) {
      row.skip(SkipReason.KEYSTROKE);
    } else if (!outcome.group(2).equals("0")) {
      row.skip(SkipReason.FAILED_REQUEST, "status " + outcome.group(2));
    } else if (SolrRequest.addText(params, row)) {
      Matcher time = TIME.matcher(line).region(0, pathAt);
      row.add(time.find() ? time.group() : "");
      row.add(outcome.group(1));
    }
  }
}
