package dev.prefixmill.job.ingest.detect.schema;

import dev.prefixmill.job.ingest.format.spec.RowSource;
import java.util.List;

/**
 * A table whose format and first row are known, but whose columns have no roles yet.
 *
 * @param headings the column names; none for JSON, whose fields are found by sampling
 */
public record SniffedTable(RowSource source, List<String> headings) {}
