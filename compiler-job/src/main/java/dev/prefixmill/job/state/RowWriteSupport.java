package dev.prefixmill.job.state;

import static org.apache.parquet.schema.LogicalTypeAnnotation.intType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.stringType;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BINARY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BOOLEAN;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.DOUBLE;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT32;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT64;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Lays rows out as Spark would, for the types that the counts have. Every field may be null. */
final class RowWriteSupport extends WriteSupport<InternalRow> {
  /** Writes the value at a position of a row or an array. */
  private interface Value {
    void write(RecordConsumer out, SpecializedGetters from, int at);
  }

  private record Field(Type type, Value value) {}

  private final Field[] fields;
  private @Nullable RecordConsumer consumer;

  RowWriteSupport(StructType schema) {
    fields = fieldsOf(schema);
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 3.5's Parquet has only this form.
  public WriteContext init(Configuration unused) {
    return new WriteContext(new MessageType("counts", typesOf(fields)), Map.of());
  }

  @Override
  public void prepareForWrite(RecordConsumer out) {
    consumer = out;
  }

  @Override
  public void write(InternalRow row) {
    RecordConsumer out = Objects.requireNonNull(consumer);
    out.startMessage();
    writeFields(out, fields, row);
    out.endMessage();
  }

  private static void writeFields(RecordConsumer out, Field[] fields, InternalRow row) {
    for (int i = 0; i < fields.length; i++) {
      if (!row.isNullAt(i)) {
        out.startField(fields[i].type.getName(), i);
        fields[i].value.write(out, row, i);
        out.endField(fields[i].type.getName(), i);
      }
    }
  }

  private static Field[] fieldsOf(StructType schema) {
    return Arrays.stream(schema.fields())
        .map(each -> field(each.name(), each.dataType()))
        .toArray(Field[]::new);
  }

  private static Type[] typesOf(Field[] fields) {
    return Arrays.stream(fields).map(Field::type).toArray(Type[]::new);
  }

  private static Field field(String name, DataType type) {
    if (type instanceof ArrayType array) {
      return list(name, field("element", array.elementType()));
    }
    if (type instanceof StructType struct) {
      Field[] inner = fieldsOf(struct);
      return new Field(
          Types.optionalGroup().addFields(typesOf(inner)).named(name),
          (out, from, at) -> {
            out.startGroup();
            writeFields(out, inner, from.getStruct(at, inner.length));
            out.endGroup();
          });
    }
    return switch (type.simpleString()) {
      case "boolean" ->
          new Field(
              Types.optional(BOOLEAN).named(name),
              (out, from, at) -> out.addBoolean(from.getBoolean(at)));
      case "tinyint" ->
          new Field(
              Types.optional(INT32).as(intType(Byte.SIZE, true)).named(name),
              (out, from, at) -> out.addInteger(from.getByte(at)));
      case "int" ->
          new Field(
              Types.optional(INT32).named(name),
              (out, from, at) -> out.addInteger(from.getInt(at)));
      case "bigint" ->
          new Field(
              Types.optional(INT64).named(name), (out, from, at) -> out.addLong(from.getLong(at)));
      case "double" ->
          new Field(
              Types.optional(DOUBLE).named(name),
              (out, from, at) -> out.addDouble(from.getDouble(at)));
      case "binary" ->
          new Field(
              Types.optional(BINARY).named(name),
              (out, from, at) -> out.addBinary(Binary.fromConstantByteArray(from.getBinary(at))));
      case "string" ->
          new Field(
              Types.optional(BINARY).as(stringType()).named(name),
              (out, from, at) ->
                  out.addBinary(Binary.fromReusedByteArray(from.getUTF8String(at).getBytes())));
      default -> throw new IllegalArgumentException("the counts have no column of type " + type);
    };
  }

  private static Field list(String name, Field element) {
    return new Field(
        Types.optionalList().element(element.type).named(name),
        (out, from, at) -> {
          ArrayData elements = from.getArray(at);
          out.startGroup();
          if (elements.numElements() > 0) {
            out.startField("list", 0);
            for (int i = 0; i < elements.numElements(); i++) {
              out.startGroup();
              out.startField("element", 0);
              element.value.write(out, elements, i);
              out.endField("element", 0);
              out.endGroup();
            }
            out.endField("list", 0);
          }
          out.endGroup();
        });
  }
}
