package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.job.ingest.format.FormatSpec;
import dev.prefixmill.job.ingest.format.RowSource;
import java.io.Serializable;
import java.util.Map;

/**
 * Everything that detection inferred about one table of searches: a text file, a sheet, a Kafka
 * topic or a set of Parquet files.
 *
 * @param params for an access log, how many of the sampled searches had each URL parameter
 */
public record LogSchema(
    RowSource source, ColumnMapping columns, ValueFormats formats, Map<String, Long> params)
    implements Serializable {

  public LogSchema with(RowSource other) {
    return new LogSchema(other, columns, formats, params);
  }

  public LogSchema with(ValueFormats other) {
    return new LogSchema(source, columns, other, params);
  }

  public String describe() {
    String format = source.describe() + formats.describe();
    return source.spec() instanceof FormatSpec.PlainText
        ? format
        : format + "; " + columns.describe();
  }
}
