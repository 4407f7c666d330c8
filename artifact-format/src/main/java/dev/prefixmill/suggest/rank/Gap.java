package dev.prefixmill.suggest.rank;

import org.jspecify.annotations.Nullable;

/**
 * Keys that a source had to search, and that this server does not hold all of.
 *
 * @param onlyBelow as in {@link Candidate#onlyBelow}
 * @param start what those keys start with
 */
public record Gap(Tier tier, @Nullable Above onlyBelow, String start) {}
