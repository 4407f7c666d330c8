package dev.prefixmill.job.runtime;

import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;

import org.apache.spark.sql.Column;

/** Column expressions that behave alike on every supported Spark. */
public final class Columns {
  private Columns() {}

  /** SQL's {@code NULLIF}. Spark 3.5's own function fails on a column that is not yet resolved. */
  public static Column nullIf(Column value, Column absent) {
    return when(value.equalTo(absent), lit(null)).otherwise(value);
  }
}
