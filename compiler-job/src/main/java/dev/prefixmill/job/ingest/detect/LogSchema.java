package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.job.ingest.format.FormatSpec;
import dev.prefixmill.job.ingest.format.RowSource;
import java.io.Serializable;
import java.util.Map;

/**
 * All that detection found out about one table of searches.
 *
 * @param params in an access log, how many of the sampled searches had each URL parameter
 */
public record LogSchema(
    RowSource source, ColumnMapping columns, ValueFormats notation, Map<String, Long> params)
    implements Serializable {

  public LogSchema with(RowSource other) {
    return new LogSchema(other, columns, notation, params);
  }

  public LogSchema with(ValueFormats other) {
    return new LogSchema(source, columns, other, params);
  }

  public String describe() {
    String format = source.describe() + notation.describe();
    return source.syntax() instanceof FormatSpec.PlainText
        ? format
        : format + "; " + columns.describe();
  }
}
