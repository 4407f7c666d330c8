package dev.prefixmill.store;

import java.util.List;

/**
 * What an edit of the rules does.
 *
 * @param after the rules that result; they have a version unless the edit was only tried
 * @param blocked the blocks that are new, and likewise for the next three
 * @param kept the rules that a file lacks and that stay, because they are newer than it
 * @param differs whether anything changes, if only a note or the order
 */
public record RulesChange(
    Rules after,
    List<Block> blocked,
    List<Block> unblocked,
    List<Pin> pinned,
    List<Pin> unpinned,
    Rules kept,
    boolean differs) {}
