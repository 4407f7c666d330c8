package dev.prefixmill.suggest;

import dev.prefixmill.text.MatchKind;

/**
 * A match before duplicates and near-duplicates are removed. In scatter-gather, each shard server
 * sends its candidates to the router.
 *
 * @param matched how many leading UTF-8 bytes of the key correspond to the typed text
 * @param blocked whether it is sent only to keep its near-duplicates hidden
 */
public record Candidate(
    String key,
    String text,
    double weight,
    MatchKind kind,
    int matched,
    boolean trending,
    boolean pinned,
    boolean inContext,
    boolean blocked) {}
