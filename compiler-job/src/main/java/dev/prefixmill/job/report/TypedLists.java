package dev.prefixmill.job.report;

import dev.prefixmill.job.report.CountedFacts.Counted;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What visitors get for the {@link TypedPrefixes}. Both lists have the commonest first.
 *
 * @param unanswered the shortest prefixes that get no suggestion
 * @param composed the composed rows, each with the searches that see it at its commonest prefix
 */
record TypedLists(List<Counted> unanswered, List<Counted> composed) {
  /** Takes the prefixes commonest first. */
  static TypedLists of(List<Counted> prefixes, SuggestIndex index) {
    Lookup lookup = new Lookup();
    List<Counted> unanswered = new ArrayList<>();
    Set<String> empty = new HashSet<>();
    Map<String, Counted> composed = new HashMap<>();
    for (Counted prefix : prefixes) {
      String typed = prefix.key();
      LookupResult list = lookup.suggest(index, LookupRequest.of(typed), 0);
      if (list.size() == 0
          && !typed.endsWith(" ")
          && IntStream.range(0, typed.length())
              .noneMatch(end -> empty.contains(typed.substring(0, end)))) {
        empty.add(typed);
        unanswered.add(prefix);
      }
      for (int i = 0; i < list.size(); i++) {
        if (list.composed(i) && !list.key(i).equals(typed)) {
          composed.putIfAbsent(list.key(i), new Counted(list.key(i), list.text(i), prefix.votes()));
        }
      }
    }
    return new TypedLists(
        unanswered, composed.values().stream().sorted(Counted.COMMONEST_FIRST).toList());
  }
}
