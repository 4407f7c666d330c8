package dev.prefixmill.job.spelling;

import dev.prefixmill.text.spelling.Tokens;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Gives out the votes on how each word is written, so that one person's many queries do not decide
 * it for everyone. An instance serves one count.
 */
final class FormBallot {
  private record Voted(String word, long voter) {}

  private final Set<String> publishedWords = new HashSet<>();
  private final Set<Voted> voted = new HashSet<>();

  FormBallot(List<LogSample.Query> queries) {
    queries.stream()
        .filter(LogSample.Query::published)
        .forEach(query -> Collections.addAll(publishedWords, Tokens.words(query.key())));
  }

  /** The votes that one spelling of a query gives to its form of a word. */
  long cast(LogSample.Query query, String spelling, String word) {
    long votes = query.spellings().getOrDefault(spelling, 0L);
    if (query.published()) {
      // The counts do not say who is alone with a spelling, so it may be the same in every query.
      return votes == 1 && query.spellings().values().stream().anyMatch(other -> other > 1)
          ? 0
          : votes;
    }
    // Nor do they say which of a query's people chose which spelling.
    if (query.spellings().size() > 1 || (query.anonymous() && publishedWords.contains(word))) {
      return 0;
    }
    return query.voters().isEmpty()
        ? votes
        : query.voters().stream().filter(voter -> voted.add(new Voted(word, voter))).count();
  }
}
