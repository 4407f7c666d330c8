package dev.prefixmill.job.ingest.detect.schema;

import dev.prefixmill.job.ingest.detect.column.ColumnMapping;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.ingest.format.spec.RowSource;
import java.io.Serializable;

/**
 * Everything that detection inferred about one table of searches: a text file, a sheet, a Kafka
 * topic or a set of Parquet files.
 */
public record LogSchema(
    RowSource source, ColumnMapping columns, ValueFormats formats, RequestSample requests)
    implements Serializable {

  public LogSchema with(RowSource other) {
    return new LogSchema(other, columns, formats, requests);
  }

  public LogSchema with(ValueFormats other) {
    return new LogSchema(source, columns, other, requests);
  }

  public String describe(boolean catalog) {
    String format = source.describe() + formats.describe();
    return source.spec() instanceof FormatSpec.PlainText
        ? format.replace("query", catalog ? "title" : "query")
        : format + "; " + columns.describe(catalog);
  }
}
