package dev.prefixmill.job.ingest.kafka;

/**
 * The framing of Schema Registry's serializers: a zero byte and a four-byte id before each value.
 */
final class SchemaRegistry {
  private static final int HEADER_BYTES = 5;

  private SchemaRegistry() {}

  /** Where a value's text starts: after the header of a JSON record, and otherwise at 0. */
  static int textStart(byte[] value) {
    return isFramed(value) && value[HEADER_BYTES] == '{' ? HEADER_BYTES : 0;
  }

  /** Whether a value is framed and is not JSON, which leaves Avro and Protobuf. */
  static boolean isBinary(byte[] value) {
    return isFramed(value) && value[HEADER_BYTES] != '{';
  }

  private static boolean isFramed(byte[] value) {
    return value.length > HEADER_BYTES && value[0] == 0;
  }
}
