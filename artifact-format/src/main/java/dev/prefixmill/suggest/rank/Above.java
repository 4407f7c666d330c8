package dev.prefixmill.suggest.rank;

/** What the tiers before have proposed for a list. */
public enum Above {
  NOTHING,
  PREFIX_MATCHES,
  OTHER_MATCHES
}
