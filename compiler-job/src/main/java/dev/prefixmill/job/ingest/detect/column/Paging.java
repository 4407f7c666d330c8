package dev.prefixmill.job.ingest.detect.column;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.access.PageParameters;
import dev.prefixmill.job.ingest.format.access.SearchRequestFilter;
import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * How a log marks the later pages of a search's results, which are not new searches. A name such as
 * "page" or "start" may mean something else, and pages may count from 0 or from 1, so the first
 * rows decide: a later page follows the page before it, for the same query.
 *
 * @param column the cell that holds the numbers, or -1
 * @param heading that column's name if it holds one number, or empty if it lists a request's
 * @param firstPages the highest number of a first page, by name. Any other name of a request's is
 *     taken to count from 1 unless it is doubtful.
 */
public record Paging(int column, String heading, Map<String, Integer> firstPages)
    implements Serializable {
  public static final Paging NONE = new Paging(-1, "", Map.of());

  /** The first page of a name that turned out to mean something else. */
  private static final int NOT_PAGES = Integer.MAX_VALUE;

  /** So many later pages that follow nothing outweigh a name such as "page". */
  private static final int ENOUGH_TO_DOUBT = 5;

  public static Paging ofRequests(List<RawRow> searches) {
    List<Map<String, Integer>> numbers =
        searches.stream()
            .map(row -> PageParameters.numbersIn(row.cell(SearchRequestFilter.PAGES)))
            .toList();
    Map<String, Integer> firstPages = new HashMap<>();
    for (String name : numbers.stream().flatMap(n -> n.keySet().stream()).distinct().toList()) {
      Evidence seen =
          Evidence.of(
              name, searches, 0, numbers.stream().map(n -> n.getOrDefault(name, -1)).toList());
      boolean refuted =
          seen.followed * 3 < seen.later
              && (seen.later >= ENOUGH_TO_DOUBT
                  || (seen.later > 1 && seen.later == searches.size()));
      boolean pages = PageParameters.isDoubtful(name) ? seen.isConvincing() : !refuted;
      firstPages.put(name, pages ? seen.first : NOT_PAGES);
    }
    return new Paging(SearchRequestFilter.PAGES, "", firstPages);
  }

  /**
   * Returns {@link #NONE} unless the rows bear the column out, because an export may number its own
   * pages or say where a result ranked. A column called "page" that starts with first pages will
   * do.
   */
  public static Paging ofColumn(List<RawRow> rows, int query, int column, String heading) {
    PageParameters.Unit unit = PageParameters.unitOf(heading);
    if (unit == null) {
      return NONE;
    }
    List<Integer> numbers =
        rows.stream().map(row -> PageParameters.number(row.cell(column))).toList();
    Evidence seen = Evidence.of(heading, rows, query, numbers);
    boolean firstPagesOnly =
        seen.later == 0
            && numbers.contains(seen.first)
            && unit == PageParameters.Unit.PAGES
            && !PageParameters.isDoubtful(heading);
    return seen.isConvincing() || firstPagesOnly
        ? new Paging(column, heading, Map.of(heading, seen.first))
        : NONE;
  }

  public boolean isLaterPage(RawRow row) {
    String cell = row.cell(column);
    if (cell.isEmpty()) {
      return false;
    }
    return heading.isEmpty()
        ? PageParameters.numbersIn(cell).entrySet().stream()
            .anyMatch(number -> number.getValue() > firstPage(number.getKey()))
        : PageParameters.number(cell) > firstPage(heading);
  }

  private int firstPage(String name) {
    return firstPages.getOrDefault(name, PageParameters.isDoubtful(name) ? NOT_PAGES : 1);
  }

  /**
   * What the numbers under one name show.
   *
   * @param later how many rows would be later pages
   * @param followed for how many of those the page before was asked for too
   */
  private record Evidence(int first, int later, int followed) {
    private record Page(String query, int number) {}

    /**
     * Takes a number for each row, which is -1 if the row has none. The rows may be in any order.
     */
    static Evidence of(String name, List<RawRow> rows, int query, List<Integer> numbers) {
      int zeros = Collections.frequency(numbers, 0);
      // A stray 0 must not turn every first page of a site that counts from 1 into a second.
      boolean fromZero = zeros > 0 && zeros * 2 >= Collections.frequency(numbers, 1);
      boolean pages = PageParameters.unitOf(name) == PageParameters.Unit.PAGES;
      int first = pages && fromZero ? 0 : 1;
      int origin = pages || (!fromZero && numbers.contains(1)) ? first : 0;
      int step =
          pages
              ? 1
              : numbers.stream().filter(n -> n > first).min(Integer::compare).orElse(0) - origin;
      Map<Page, Integer> views = new HashMap<>();
      for (int i = 0; i < rows.size(); i++) {
        int number = numbers.get(i) > first ? numbers.get(i) : origin;
        views.merge(new Page(rows.get(i).cell(query), number), 1, Integer::sum);
      }
      int later = 0;
      int followed = 0;
      for (Map.Entry<Page, Integer> viewed : views.entrySet()) {
        Page page = viewed.getKey();
        if (page.number > first) {
          later += viewed.getValue();
          followed +=
              Math.min(
                  viewed.getValue(),
                  views.getOrDefault(new Page(page.query, page.number - step), 0));
        }
      }
      return new Evidence(first, later, followed);
    }

    boolean isConvincing() {
      return followed * 2 > later;
    }
  }
}
