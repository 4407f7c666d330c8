package dev.prefixmill.job.analysis;

import dev.prefixmill.suggest.LookupResult;
import java.util.ArrayList;
import java.util.List;

/** Writes a list with brackets around its highlights. */
final class Bracketed {
  private Bracketed() {}

  static List<String> rows(LookupResult list) {
    List<String> shown = new ArrayList<>();
    for (int i = 0; i < list.size(); i++) {
      StringBuilder text = new StringBuilder(list.text(i));
      int[] bounds = list.highlight(i);
      for (int at = bounds.length - 1; at >= 0; at--) {
        text.insert(bounds[at], at % 2 == 0 ? '[' : ']');
      }
      shown.add(text.toString());
    }
    return shown;
  }
}
