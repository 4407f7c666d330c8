package dev.prefixmill.job.ingest.parquet;

import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * Converts a Parquet schema to the Spark schema that the log is read with. By default, Spark
 * refuses a whole file for one column of a logical type that it lacks, such as a UUID, a time of
 * day or a time in nanoseconds. Such a column is read here as the number or bytes that it is stored
 * as.
 */
final class ParquetSchemaConverter {
  /**
   * These two metadata keys mark a stored number as a time without a zone, and say how to format
   * it.
   */
  private static final String PATTERN = "pattern";

  private static final String UNITS_PER_MILLI = "unitsPerMilli";

  private final ParquetToSparkSchemaConverter converter;

  private ParquetSchemaConverter(ParquetToSparkSchemaConverter converter) {
    this.converter = converter;
  }

  static StructType convert(SparkSession spark, MessageType schema) {
    var converter = new ParquetToSparkSchemaConverter(spark.sessionState().conf());
    return new ParquetSchemaConverter(converter).struct(schema);
  }

  private StructType struct(GroupType group) {
    return new StructType(group.getFields().stream().map(this::field).toArray(StructField[]::new));
  }

  /**
   * Selects a field's value, with times formatted as text. An instant gets its offset, since Spark
   * would otherwise return it in this machine's zone without saying so. A local time gets none, so
   * that {@code --time-zone} applies to it.
   */
  static Column value(StructField field, Column stored) {
    if (field.dataType() instanceof TimestampType) {
      return functions.date_format(stored, "yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
    }
    if (field.dataType() instanceof DateType || field.dataType() instanceof TimestampNTZType) {
      return stored.cast("string");
    }
    Metadata localTime = field.metadata();
    if (!localTime.contains(PATTERN)) {
      return stored;
    }
    Column millis =
        functions.call_function("div", stored, functions.lit(localTime.getLong(UNITS_PER_MILLI)));
    return functions.date_format(functions.timestamp_millis(millis), localTime.getString(PATTERN));
  }

  private StructField field(Type type) {
    LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
    boolean single = !type.isRepetition(Type.Repetition.REPEATED);
    if (single && !type.isPrimitive() && logical == null) {
      return new StructField(type.getName(), struct(type.asGroupType()), true, Metadata.empty());
    }
    return new StructField(
        type.getName(),
        sparkType(readable(type)),
        true,
        single ? localTime(logical) : Metadata.empty());
  }

  private static Metadata localTime(@Nullable LogicalTypeAnnotation logical) {
    if (logical instanceof TimeLogicalTypeAnnotation time) {
      return localTime("HH:mm:ss.SSS", time.getUnit());
    }
    return logical instanceof TimestampLogicalTypeAnnotation time
            && isNanos(time)
            && !time.isAdjustedToUTC()
        ? localTime("yyyy-MM-dd HH:mm:ss.SSS", time.getUnit())
        : Metadata.empty();
  }

  private static Metadata localTime(String pattern, TimeUnit unit) {
    long units =
        switch (unit) {
          case MILLIS -> 1;
          case MICROS -> 1000;
          case NANOS -> 1_000_000;
        };
    return new MetadataBuilder()
        .putString(PATTERN, pattern)
        .putLong(UNITS_PER_MILLI, units)
        .build();
  }

  /** Drops the logical types that Spark cannot read, which leaves the stored types. */
  private Type readable(Type type) {
    if (!type.isPrimitive()) {
      GroupType group = type.asGroupType();
      return group.withNewFields(group.getFields().stream().map(this::readable).toList());
    }
    PrimitiveType stored = type.asPrimitiveType();
    LogicalTypeAnnotation logical = stored.getLogicalTypeAnnotation();
    boolean asStored =
        logical instanceof TimeLogicalTypeAnnotation
            || (logical instanceof TimestampLogicalTypeAnnotation time && isNanos(time))
            || !isKnown(stored);
    return asStored
        ? new PrimitiveType(
            stored.getRepetition(),
            stored.getPrimitiveTypeName(),
            stored.getTypeLength(),
            stored.getName())
        : stored;
  }

  private static boolean isNanos(TimestampLogicalTypeAnnotation time) {
    return time.getUnit() == TimeUnit.NANOS;
  }

  private boolean isKnown(Type type) {
    try {
      sparkType(type);
      return true;
    } catch (Exception e) { // Spark throws its checked exceptions undeclared.
      if (e instanceof AnalysisException) {
        return false;
      }
      throw e;
    }
  }

  private DataType sparkType(Type type) {
    return converter.convert(new MessageType("log", type)).fields()[0].dataType();
  }
}
