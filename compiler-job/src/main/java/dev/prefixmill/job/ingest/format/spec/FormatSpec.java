package dev.prefixmill.job.ingest.format.spec;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.access.RequestLayout;
import dev.prefixmill.job.ingest.format.access.SearchPages;
import dev.prefixmill.job.ingest.format.access.SearchRequestFilter;
import dev.prefixmill.job.ingest.format.document.JsonCollection;
import dev.prefixmill.job.ingest.format.document.JsonRecordParser;
import dev.prefixmill.job.ingest.format.engine.SlowLogParser;
import dev.prefixmill.job.ingest.format.engine.SolrLogParser;
import dev.prefixmill.job.ingest.format.text.LineParser;
import dev.prefixmill.job.ingest.format.text.UniqLineParser;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.SafeText;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A log's format with the parameters that its reader needs, such as the delimiter of a CSV file.
 */
public sealed interface FormatSpec extends Serializable {
  /** The format's name in the summary. */
  String describe();

  /** Delimited text whose table has {@code width} columns. */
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

  /** A format that has one record on each line. */
  sealed interface LineBased extends FormatSpec {
    LineParser parser();
  }

  /** One query a line, which follows a count if the file is the output of {@code uniq -c}. */
  record PlainText(boolean counted) implements LineBased {
    @Override
    public String describe() {
      return counted ? "uniq -c output" : "one query a line";
    }

    @Override
    public LineParser parser() {
      return counted
          ? new UniqLineParser()
          : (bytes, from, to, row) -> row.add(bytes, from, to, RawRow.CellKind.TEXT);
    }
  }

  record JsonLines(List<String> fields) implements LineBased {
    @Override
    public String describe() {
      return "JSON Lines";
    }

    @Override
    public LineParser parser() {
      return JsonRecordParser.ofFields(fields);
    }
  }

  /**
   * An access log.
   *
   * @param fallbackEncoding the encoding of URLs that are not in UTF-8
   */
  record AccessLog(
      RequestLayout layout,
      List<String> params,
      SearchPages pages,
      @Nullable String fallbackEncoding)
      implements LineBased {
    @Override
    public String describe() {
      return layout.describe() + " (parameter " + SafeText.name(String.join(", ", params)) + ")";
    }

    @Override
    public LineParser parser() {
      SearchRequestFilter filter =
          new SearchRequestFilter(
              params, pages, fallbackEncoding == null ? null : Charset.forName(fallbackEncoding));
      return layout.parser(filter);
    }
  }

  /** JSON that is not one record a line. */
  record JsonDocument(List<String> fields, JsonCollection records) implements FormatSpec {
    @Override
    public String describe() {
      return "JSON" + records.describe();
    }
  }

  /** The elements at a path from the root. Only a catalogue is read from such a file. */
  record XmlRecords(List<String> path, List<String> fields) implements FormatSpec {
    @Override
    public String describe() {
      return "XML, records in " + SafeText.quote(String.join(".", path));
    }
  }

  record SolrLog() implements LineBased {
    @Override
    public String describe() {
      return "Solr request log";
    }

    @Override
    public LineParser parser() {
      return new SolrLogParser();
    }
  }

  record SlowLog() implements LineBased {
    @Override
    public String describe() {
      return "Elasticsearch or OpenSearch slow log";
    }

    @Override
    public LineParser parser() {
      return new SlowLogParser();
    }
  }

  /** A sheet of an xlsx file, or else a table in markup. */
  record Sheet(boolean xlsx, int index, String name) implements FormatSpec {
    @Override
    public String describe() {
      return xlsx ? "xlsx, sheet " + SafeText.quote(name) : "HTML or XML, " + name;
    }
  }

  /** Files that share a schema, which is given in Spark's JSON form. */
  record ParquetFiles(List<LogFile> files, String sparkSchema) implements FormatSpec {
    @Override
    public String describe() {
      return "Parquet";
    }
  }

  /** A table that Spark reads, through a catalogue or the reader of its format. */
  record SparkTable(String describe) implements FormatSpec {}
}
