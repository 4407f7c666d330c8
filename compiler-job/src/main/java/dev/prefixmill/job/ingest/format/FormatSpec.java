package dev.prefixmill.job.ingest.format;

import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.SafeText;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that is needed to cut a log into rows. */
public sealed interface FormatSpec extends Serializable {
  /** The format's name in the summary. */
  String describe();

  record Csv(byte delimiter, boolean quoting, int width) implements FormatSpec {
    @Override
    public String describe() {
      return switch (delimiter) {
        case ',' -> "CSV";
        case ';' -> "CSV with semicolons";
        case '|' -> "CSV with bars";
        case '\t' -> quoting ? "TSV" : "TSV with literal quotes";
        default -> "CSV of one column";
      };
    }
  }

  /** A format in which each line stands alone. */
  sealed interface LineBased extends FormatSpec {
    LineParser parser();
  }

  record PlainText(boolean counted) implements LineBased {
    @Override
    public String describe() {
      return counted ? "uniq -c output" : "one query a line";
    }

    @Override
    public LineParser parser() {
      return counted ? new UniqLineParser() : new PlainLineParser();
    }
  }

  record JsonLines(List<String> fields) implements LineBased {
    @Override
    public String describe() {
      return "JSON Lines";
    }

    @Override
    public LineParser parser() {
      return new JsonRecordParser(fields);
    }
  }

  /**
   * An access log.
   *
   * @param fields the names in a W3C log's #Fields line; none for the combined format
   * @param legacy the encoding of URLs that are not in UTF-8
   */
  record AccessLog(List<String> fields, List<String> params, @Nullable String legacy)
      implements LineBased {
    @Override
    public String describe() {
      return (fields.isEmpty() ? "access log" : "W3C access log")
          + " (parameter "
          + SafeText.name(String.join(", ", params))
          + ")";
    }

    @Override
    public LineParser parser() {
      SearchRequestFilter requests =
          new SearchRequestFilter(params, legacy == null ? null : Charset.forName(legacy));
      return fields.isEmpty()
          ? new CombinedLogParser(requests)
          : new W3cLogParser(fields, requests);
    }
  }

  record JsonDocument(List<String> fields) implements FormatSpec {
    @Override
    public String describe() {
      return "JSON";
    }
  }

  record XlsxSheet(int index, String name) implements FormatSpec {
    @Override
    public String describe() {
      return "xlsx, sheet " + SafeText.value(name);
    }
  }

  /** Files that share a schema, which is given in Spark's JSON form. */
  record ParquetFiles(List<LogFile> files, String schema) implements FormatSpec {
    @Override
    public String describe() {
      return "Parquet";
    }
  }
}
