package dev.prefixmill.job.ingest.value;

/** Which comes first in a date such as 01/05/2026. */
public enum DateOrder {
  DAY_FIRST,
  MONTH_FIRST,
  /** Not known: only dates that can be read in one way are read. */
  UNKNOWN
}
