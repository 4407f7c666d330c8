package dev.prefixmill.suggest.rank;

import java.util.List;
import java.util.Map;

/**
 * All that one server's sources have for a lookup, in the order of a list. A router collects the
 * proposals of several servers into one.
 *
 * @param isCut whether the server has more candidates after the last of these
 * @param categories those of each key, if any were asked for
 */
public record Proposals(
    List<Candidate> candidates,
    List<Gap> gaps,
    boolean isCut,
    Map<String, List<String>> categories) {
  public Proposals(List<Candidate> candidates, List<Gap> gaps, boolean isCut) {
    this(candidates, gaps, isCut, Map.of());
  }

  public Proposals with(Map<String, List<String>> found) {
    return new Proposals(candidates, gaps, isCut, found);
  }
}
