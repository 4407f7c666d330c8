package dev.prefixmill.job.ingest;

/** Why a search casts no vote. */
public enum Exclusion {
  /** The search found nothing. */
  NO_RESULTS,
  /** The text folds to nothing, or to more than a key can hold. */
  NO_KEY,
  /** The text holds an e-mail address, or a phone, account or identity number. */
  PERSONAL_DATA,
  /** The text holds a password, a key, a hash or a link with parameters. */
  SECRET
}
