package dev.prefixmill.job.compile;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.count.Census;
import dev.prefixmill.job.count.Counts;
import dev.prefixmill.text.Wording;
import java.util.ArrayList;
import java.util.List;

/**
 * Says what was read but not published. It gives numbers only: the texts may be private.
 *
 * @param extended rows that {@code --as-you-type} dropped
 */
record Omissions(Counts.Written written, Census census, long extended, CompileOptions options) {
  List<String> lines() {
    List<String> parts = new ArrayList<>();
    int floor = options.policy().minUsers();
    add(
        parts,
        written.totals().tooFewUsers(),
        "query",
        "queries",
        "with fewer than " + floor + " users (--min-users)");
    add(parts, written.totals().blocked(), "query", "queries", "on the blocklist");
    add(parts, written.uncounted().personal(), "row", "rows", "with personal data");
    add(parts, census.fruitless(), "row", "rows", "that found nothing");
    add(parts, extended, "row", "rows", "extended by further typing");
    add(parts, written.uncounted().waiting(), "row", "rows", "at or after --as-of");
    return parts.isEmpty() ? List.of() : List.of("Left out " + String.join(", ", parts) + ".");
  }

  Failure nothingLeft() {
    return new Failure("there is nothing to publish, because " + cause());
  }

  private String cause() {
    if (written.totals().tooFewUsers() > 0) {
      return "no query was searched for by "
          + options.policy().minUsers()
          + " different people; give more logs, or lower --min-users";
    }
    if (written.totals().blocked() > 0) {
      return "every query is blocked; shorten the --blocklist";
    }
    if (census.rows() == 0 && census.fruitless() > 0) {
      return "no search found a result; if that column is wrong, pass --column results=none";
    }
    if (written.uncounted().personal() >= census.rows()) {
      return "no row holds a query that may be shown; check the column, or name it with"
          + " --column query=NAME";
    }
    return census.days().stream().anyMatch(day -> day.newest() < options.until())
        ? "every search has decayed to nothing; give an earlier --as-of or a longer --half-life"
        : "every row is at or after --as-of; give a later time";
  }

  private static void add(List<String> parts, long count, String one, String many, String why) {
    if (count > 0) {
      parts.add(Wording.count(count, one, many) + " " + why);
    }
  }
}
