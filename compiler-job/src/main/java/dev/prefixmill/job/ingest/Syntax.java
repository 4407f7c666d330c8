package dev.prefixmill.job.ingest;

import dev.prefixmill.job.ingest.row.AccessLine;
import dev.prefixmill.job.ingest.row.CountedLine;
import dev.prefixmill.job.ingest.row.JsonFields;
import dev.prefixmill.job.ingest.row.LineParser;
import dev.prefixmill.job.ingest.row.PlainLine;
import dev.prefixmill.job.ingest.row.Requests;
import dev.prefixmill.job.ingest.row.W3cLine;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that is needed to cut a log into rows. */
sealed interface Syntax extends Serializable {
  /** The format's name in the summary. */
  String describe();

  record Delimited(byte delimiter, boolean quoting, int width) implements Syntax {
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
  sealed interface ByLine extends Syntax {
    LineParser parser();
  }

  record Plain(boolean counted) implements ByLine {
    @Override
    public String describe() {
      return counted ? "uniq -c output" : "one query a line";
    }

    @Override
    public LineParser parser() {
      return counted ? new CountedLine() : new PlainLine();
    }
  }

  record JsonLines(List<String> fields) implements ByLine {
    @Override
    public String describe() {
      return "JSON Lines";
    }

    @Override
    public LineParser parser() {
      return new JsonFields(fields);
    }
  }

  /**
   * An access log.
   *
   * @param fields the names in a W3C log's #Fields line; none for the combined format
   * @param legacy the encoding of URLs that are not in UTF-8
   */
  record Access(List<String> fields, List<String> params, @Nullable String legacy)
      implements ByLine {
    @Override
    public String describe() {
      return (fields.isEmpty() ? "access log" : "W3C access log")
          + " (parameter "
          + Quotes.name(String.join(", ", params))
          + ")";
    }

    @Override
    public LineParser parser() {
      Requests requests = new Requests(params, legacy == null ? null : Charset.forName(legacy));
      return fields.isEmpty() ? new AccessLine(requests) : new W3cLine(fields, requests);
    }
  }

  record JsonDocument(List<String> fields) implements Syntax {
    @Override
    public String describe() {
      return "JSON";
    }
  }

  record Sheet(int index, String name) implements Syntax {
    @Override
    public String describe() {
      return "xlsx, sheet " + Quotes.value(name);
    }
  }

  /** Files that share a schema, which is given in Spark's JSON form. */
  record Parquet(List<LogFile> files, String schema) implements Syntax {
    @Override
    public String describe() {
      return "Parquet";
    }
  }
}
