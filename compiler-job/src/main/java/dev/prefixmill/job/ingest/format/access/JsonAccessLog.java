package dev.prefixmill.job.ingest.format.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.access.SearchRequestFilter.LoggedRequest;
import dev.prefixmill.job.ingest.format.document.JsonCollection;
import dev.prefixmill.job.ingest.format.document.JsonRecordParser;
import dev.prefixmill.job.ingest.source.SafeText;
import java.util.List;
import java.util.Locale;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * An access log in JSON, with the dotted names of the fields that hold each part of a request,
 * which are empty for a part that is not logged.
 *
 * @param url a request line, a URL or a path
 * @param parameters the query string, where it is apart from the path
 * @param results the number of results, which a search service logs
 * @param records where the records are in a document, or null if each has its own line
 */
public record JsonAccessLog(
    String url,
    String parameters,
    String method,
    String status,
    String agent,
    String date,
    String time,
    String address,
    String forwardedFor,
    String results,
    @Nullable JsonCollection records)
    implements RequestLayout {
  @Override
  public String describe() {
    return "JSON access log, URL in " + SafeText.quote(url.isEmpty() ? parameters : url);
  }

  @Override
  public JsonRecordParser parser(SearchRequestFilter requests) {
    boolean cloudFront = parameters.equals("cs-uri-query");
    return JsonRecordParser.ofRequests(
        List.of(url, parameters, method, status, agent, date, time, address, forwardedFor, results),
        row -> {
          String target =
              row.cell(0).contains("?") || row.isEmpty(1)
                  ? row.cell(0)
                  : StringUtils.defaultIfEmpty(row.cell(0).replaceFirst(" HTTP/.*", ""), "/")
                      + "?"
                      + StringUtils.stripStart(row.cell(1), "?");
          LoggedRequest request =
              LoggedRequest.of(
                  new String(target.getBytes(UTF_8), ISO_8859_1),
                  method.isEmpty() ? "GET" : row.cell(2).toUpperCase(Locale.ROOT),
                  status.isEmpty() ? "200" : row.cell(3),
                  row.cell(4),
                  date.isEmpty()
                      ? row.cell(6)
                      : row.cell(5) + " " + row.cell(6) + (cloudFront ? "Z" : ""),
                  withoutPort(row.cell(7)),
                  row.cell(8));
          String found = row.cell(9);
          row.clear();
          requests.fill(request, cloudFront, row);
          row.set(SearchRequestFilter.RESULTS, found, RawRow.CellKind.TEXT);
        });
  }

  private static String withoutPort(String address) {
    int colon = address.lastIndexOf(':');
    boolean hasPort =
        colon > 0 && (address.charAt(colon - 1) == ']' || address.indexOf(':') == colon);
    return hasPort ? StringUtils.strip(address.substring(0, colon), "[]") : address;
  }
}
