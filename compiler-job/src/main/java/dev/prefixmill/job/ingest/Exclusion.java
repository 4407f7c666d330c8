package dev.prefixmill.job.ingest;

/** Why a query event casts no vote. The names are the values of the column {@code excluded}. */
public enum Exclusion {
  /** The search found nothing. */
  NO_RESULTS,
  /** The text folds to nothing, or to more than a key can hold. */
  NO_KEY,
  /** The text holds an e-mail address, a phone number or a card number. */
  PERSONAL_DATA
}
