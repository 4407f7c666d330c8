package dev.prefixmill.suggest.rank;

import java.util.List;

/**
 * All that one server's sources have for a lookup, in the order of a list. A router collects the
 * proposals of several servers into one.
 *
 * @param isCut whether the server has more candidates after the last of these
 */
public record Proposals(List<Candidate> candidates, List<Gap> gaps, boolean isCut) {}
