package dev.prefixmill.job.ingest.detect.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.ingest.detect.CampaignFields;
import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.detect.ColumnNames.RoleHint;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.column.ColumnMapper;
import dev.prefixmill.job.ingest.detect.column.ColumnMapping;
import dev.prefixmill.job.ingest.detect.column.SampledRows;
import dev.prefixmill.job.ingest.format.LogFormat;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.access.JsonAccessLog;
import dev.prefixmill.job.ingest.format.access.RequestLayout;
import dev.prefixmill.job.ingest.format.document.JsonCollection;
import dev.prefixmill.job.ingest.format.document.JsonDocumentRowReader;
import dev.prefixmill.job.ingest.format.document.JsonRecordParser;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.ingest.format.spec.RowSource;
import dev.prefixmill.job.ingest.format.text.LineReader;
import dev.prefixmill.job.ingest.format.text.LineRowReader;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Infers what a JSON log is: records of searches, a collection of them inside a document, an access
 * log, or UBI.
 */
final class JsonSampler {
  /** JSON records need not all have the same fields, so many are read for their names. */
  private static final int SAMPLED_RECORDS = 10_000;

  private static final int TAIL_BYTES = 1 << 16;
  private static final String UBI_ITEM = "event_attributes.object.object_id";
  private static final Pattern NOT_A_TERM =
      Pattern.compile("[\\d-]+|\\p{XDigit}{8}[\\p{XDigit}-]{8,}");

  /** The first records, and whether they are all that there are. */
  private record Sample(List<String> names, List<RawRow> rows, int broken, boolean whole) {
    SampledRows byColumn() {
      return new SampledRows(rows);
    }
  }

  private final RowSource source;
  private final ReadOptions options;
  private final LogOpener opener;

  /** Why the likeliest records could not be read, which says more than the fields around them. */
  private @Nullable UnreadableLogException ofLargestCollection;

  JsonSampler(RowSource source, ReadOptions options, LogOpener opener) {
    this.source = source;
    this.options = options;
    this.opener = opener;
  }

  /** Returns null if there is no whole record. */
  @Nullable LogSchema infer(List<String> warnings) throws IOException {
    JsonCollection.Survey survey;
    try (InputStream in = source.text(opener)) {
      survey = JsonCollection.survey(in);
    }
    // A lone object is more likely a report than one search, even if it has a field called "query".
    LogSchema nested = survey.singleValue() ? fromCollection(survey, warnings) : null;
    if (nested != null) {
      return nested;
    }
    try {
      return fromRecords(warnings);
    } catch (UnreadableLogException noSearches) {
      nested = survey.singleValue() ? null : fromCollection(survey, warnings);
      if (nested == null) {
        throw options.catalog() && survey.singleValue() && ofLargestCollection != null
            ? ofLargestCollection
            : noSearches;
      }
      return nested;
    }
  }

  private @Nullable LogSchema fromRecords(List<String> warnings) throws IOException {
    JsonCollection records =
        source.spec() instanceof FormatSpec.JsonLines ? null : JsonCollection.TOP;
    Sample sample = sample(records);
    if (sample.rows.isEmpty() && sample.names.isEmpty() && sample.broken > 0) {
      throw new UnreadableLogException(
          "has no JSON records of up to 1 MB; check the file"
              + (options.catalog() ? "" : ", or name its format with --format"));
    }
    return fromRecords(sample, records, warnings);
  }

  private @Nullable LogSchema fromRecords(
      Sample sample, @Nullable JsonCollection records, List<String> warnings) throws IOException {
    boolean clicks = hasUbiClicks(sample);
    if (sample.rows.isEmpty() && !clicks) {
      warnings.add("has no whole records" + (options.catalog() ? "" : " of searches"));
      return null;
    }
    RequestLayout requests =
        options.catalog() || clicks || hasQueries(sample)
            ? null
            : AccessLogs.findFields(sample.names, sample.byColumn(), records, options);
    if (requests != null) {
      return SchemaSampler.infer(
          AccessLogs.table(source, requests, options), options, opener, warnings);
    }
    boolean ubi =
        clicks
            || (sample.names.containsAll(List.of("query_id", "user_query")) && !options.catalog());
    ColumnMapping columns = ubi ? mapUbi(sample, clicks, warnings) : map(sample, warnings);
    List<String> used = columns.usedHeadings();
    return schema(
        records == null
            ? new FormatSpec.JsonLines(used)
            : new FormatSpec.JsonDocument(used, records),
        columns,
        sample,
        warnings);
  }

  /**
   * Whether some field holds queries themselves. That of an access log called "query" holds URL
   * parameters.
   */
  private boolean hasQueries(Sample sample) {
    if (options.format() == LogFormat.ACCESS || options.param() != null) {
      return false;
    }
    try {
      int query = map(sample, new ArrayList<>()).indexOf(Role.QUERY);
      return options.columns().containsKey(Role.QUERY)
          || !sample.byColumn().values(query).stream()
              .allMatch(value -> ColumnMapper.URL_PARAMETERS.matcher(value).matches());
    } catch (UnreadableLogException none) {
      return options.columns().containsKey(Role.QUERY);
    }
  }

  /** Reads the largest collection that has searches, or returns null. */
  private @Nullable LogSchema fromCollection(JsonCollection.Survey survey, List<String> warnings)
      throws IOException {
    LogSchema chosen = null;
    JsonCollection read = JsonCollection.TOP;
    for (JsonCollection candidate : survey.largestFirst()) {
      if (isCampaign(String.join(".", candidate.path()))) {
        continue;
      }
      // What lies inside or around the chosen collection is the same records.
      if (chosen != null
          && (Collections.indexOfSubList(candidate.path(), read.path()) == 0
              || Collections.indexOfSubList(read.path(), candidate.path()) == 0)) {
        continue;
      }
      List<String> notes = new ArrayList<>();
      LogSchema schema = tryCollection(candidate, notes);
      if (schema != null && chosen == null) {
        chosen = schema;
        read = candidate;
        warnings.addAll(notes);
      } else if (schema != null
          && chosen != null
          && schema.columns().headings().equals(chosen.columns().headings())) {
        warnings.add(
            "has more queries in "
                + SafeText.quote(String.join(".", candidate.path()))
                + ", which are not read; save them as a file of their own if they should be");
      }
    }
    return chosen;
  }

  private @Nullable LogSchema tryCollection(JsonCollection candidate, List<String> warnings)
      throws IOException {
    JsonCollection collection = candidate;
    Sample sample = sample(collection);
    String last =
        candidate.path().isEmpty() ? "" : candidate.path().get(candidate.path().size() - 1);
    // Bare texts and numbers say nothing of what they are, so the name of their place has to.
    boolean namedAsSearches =
        ColumnNames.words(last).stream()
            .anyMatch(
                word ->
                    ColumnNames.suggests(word, Role.QUERY)
                        || word.equals("searches")
                        || word.equals("counts"));
    boolean bareList = sample.names.equals(List.of("query"));
    if (!candidate.key().isEmpty()
        && sample.names.stream().noneMatch(name -> isRole(name, Role.QUERY))) {
      SampledRows rows = sample.byColumn();
      int key = sample.names.indexOf("key");
      boolean ownFields =
          rows.values(key).stream().allMatch(value -> ColumnNames.hint(value) != null);
      boolean bareCounts = sample.names.equals(List.of("count", "key"));
      if (options.catalog()
          || ownFields
          || rows.mostlyMatch(key, NOT_A_TERM)
          || (bareCounts
              && !namedAsSearches
              && !last.isEmpty()
              && !last.equals(JsonCollection.ANY_DATE)
              && sample.rows.size() < 10)) {
        return null;
      }
      collection = new JsonCollection(candidate.path(), "query");
      sample = sample(collection);
    } else if (!candidate.key().isEmpty() && options.catalog()) {
      collection = new JsonCollection(candidate.path(), "id");
      sample = sample(collection);
    } else if (sample.byColumn().values(sample.names.indexOf(candidate.key())).stream()
        .anyMatch(this::isCampaign)) {
      return null;
    }
    try {
      if (collection.key().isEmpty() && !bareList && areEvents(sample)) {
        return fromRecords(sample, collection, warnings);
      }
      ColumnMapping columns = map(sample, warnings);
      boolean uncounted = collection.key().equals("query") && !columns.has(Role.COUNT);
      return sample.rows.isEmpty() || uncounted || (bareList && !namedAsSearches)
          ? null
          : schema(
              new FormatSpec.JsonDocument(columns.usedHeadings(), collection),
              columns,
              sample,
              warnings);
    } catch (UnreadableLogException noSearches) {
      ofLargestCollection = ofLargestCollection == null ? noSearches : ofLargestCollection;
      return null;
    }
  }

  /**
   * Whether a collection holds UBI records, or requests with times. A report's list of pages has
   * URLs too, but a row of it is not one request.
   */
  private boolean areEvents(Sample sample) {
    if (options.catalog() || sample.names.contains("query_id")) {
      return !options.catalog();
    }
    JsonAccessLog requests = AccessLogs.findFields(sample.names, sample.byColumn(), null, options);
    return requests != null && !requests.time().isEmpty() && !requests.status().isEmpty();
  }

  private boolean isCampaign(String place) {
    return !options.catalog()
        && !options.columns().containsKey(Role.QUERY)
        && CampaignFields.isCampaign(place);
  }

  private boolean isRole(String name, Role role) {
    RoleHint hint = ColumnNames.hint(name, options);
    return name.equals(options.columns().get(role)) || (hint != null && hint.role() == role);
  }

  /** An export of User Behavior Insights may have all its events below all its queries. */
  private boolean hasUbiClicks(Sample sample) throws IOException {
    if (options.catalog() || !sample.names.contains("query_id")) {
      return false;
    }
    if (sample.names.contains("action_name")
        || sample.whole
        || !sample.names.contains("user_query")) {
      return sample.names.contains("action_name");
    }
    if (source.gzipped() || !source.isUtf8()) {
      return true;
    }
    try (InputStream in =
        opener.open(source.file(), Math.max(0, source.file().size() - TAIL_BYTES))) {
      return new String(in.readAllBytes(), UTF_8).contains("\"action_name\"");
    }
  }

  private ColumnMapping map(Sample sample, List<String> warnings) {
    return ColumnMapper.map(sample.names, sample.rows, options, false, warnings);
  }

  private ColumnMapping mapUbi(Sample sample, boolean clicks, List<String> warnings) {
    List<String> names = new ArrayList<>(sample.names);
    if (sample.rows.isEmpty() && !names.contains("user_query")) {
      names.add("user_query");
    }
    ColumnMapping columns = ColumnMapper.map(names, sample.rows, options, false, warnings);
    Map<Role, List<Integer>> roles = new EnumMap<>(columns.roles());
    new TreeMap<>(
            clicks
                ? Map.of(Role.ACTION, "action_name", Role.QUERY_ID, "query_id", Role.ITEM, UBI_ITEM)
                : Map.of(Role.QUERY_ID, "query_id"))
        .forEach(
            (role, name) -> {
              if (!names.contains(name)) {
                names.add(name);
              }
              if (!columns.requestedRoles().contains(role)) {
                roles.put(role, List.of(names.indexOf(name)));
              }
            });
    return new ColumnMapping(names, roles, columns.requestedRoles());
  }

  private LogSchema schema(
      FormatSpec spec, ColumnMapping columns, Sample sample, List<String> warnings)
      throws IOException {
    RowSource pruned = source.with(spec);
    SchemaSampler sampler = new SchemaSampler(pruned, options, opener, warnings);
    return new LogSchema(
        pruned, columns, sampler.valueFormats(columns, sample.rows), RequestSample.NONE);
  }

  /** Reads a collection, or else a record a line. */
  private Sample sample(@Nullable JsonCollection collection) throws IOException {
    JsonRecordParser fields =
        JsonRecordParser.ofAllFields(options.columns().values()).openingLists(options.catalog());
    List<RawRow> sample = new ArrayList<>();
    int broken = 0;
    int read = 0;
    try (InputStream in = source.text(opener);
        RowReader rows =
            collection == null
                ? new LineRowReader(new LineReader(in, 0, 0), fields)
                : new JsonDocumentRowReader(in, fields, collection, source.linesAbove())) {
      RawRow row = new RawRow();
      for (int widest = 0; read < SAMPLED_RECORDS && rows.next(row); read++) {
        boolean cutOff = row.skipReason() == SkipReason.CUT_OFF || rows.endedMidLine();
        broken += row.skipReason() != null && !cutOff ? 1 : 0;
        // Once the sample is full, only a record that brings a new field is kept.
        if (row.skipReason() == null
            && !row.isBlank()
            && (sample.size() < SchemaSampler.SAMPLE_ROWS || row.size() > widest)) {
          widest = Math.max(widest, row.size());
          sample.add(row.copy());
        }
      }
    }
    return new Sample(fields.names(), sample, broken, read < SAMPLED_RECORDS);
  }
}
