package dev.prefixmill.job.ingest.detect.schema;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.access.SearchRequestFilter;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * What the first searches of an access log say about where the site's search is.
 *
 * @param params how many of them had each URL parameter
 * @param queries how many different queries each section of the site had
 */
public record RequestSample(Map<String, Long> params, Map<String, Long> queries)
    implements Serializable {
  /** That of any other log. */
  public static final RequestSample NONE = new RequestSample(Map.of(), Map.of());

  static RequestSample of(List<RawRow> searches) {
    Map<String, Long> params = new TreeMap<>();
    Map<String, Long> queries = new TreeMap<>();
    Set<List<String>> seen = new HashSet<>();
    for (RawRow row : searches) {
      for (String param : row.cell(SearchRequestFilter.PARAMS_FOUND).split(",", -1)) {
        params.merge(param, 1L, Long::sum);
      }
      String section = row.cell(SearchRequestFilter.SECTION);
      if (seen.add(List.of(section, row.cell(0)))) {
        queries.merge(section, 1L, Long::sum);
      }
    }
    return new RequestSample(params, queries);
  }
}
