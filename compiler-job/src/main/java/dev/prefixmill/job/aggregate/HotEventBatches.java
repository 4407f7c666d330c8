package dev.prefixmill.job.aggregate;

import static org.apache.spark.unsafe.Platform.BYTE_ARRAY_OFFSET;

import dev.prefixmill.job.ingest.QueryEvents;
import dev.prefixmill.job.runtime.LookaheadIterator;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Combines the events of hot keys before the shuffle, into one row for some hundreds that go to the
 * same partition. A shuffle costs far more for each row than for each byte.
 *
 * <p>Rows have {@link #SCHEMA}. An event has a {@code salt} if its key is hot. A batch has that
 * {@code salt} and the bytes of its events, each after its length.
 */
final class HotEventBatches {
  static final StructType SCHEMA =
      QueryEvents.SCHEMA.add("salt", DataTypes.IntegerType).add("batch", DataTypes.BinaryType);

  private static final int WIDTH = SCHEMA.size();

  private static final int SALT = SCHEMA.fieldIndex("salt");
  private static final int BATCH = SCHEMA.fieldIndex("batch");
  private static final int MAX_BATCH_BYTES = 32 << 10;
  private static final int MAX_BUFFERED_BYTES = 16 << 20;

  private HotEventBatches() {}

  /**
   * Passes on the events that have no salt, and batches the rest. Salts are below {@code salts}.
   */
  static Iterator<InternalRow> pack(Iterator<InternalRow> events, int salts) {
    int batchBytes = Math.min(MAX_BATCH_BYTES, MAX_BUFFERED_BYTES / salts);
    List<Batch> batches = IntStream.range(0, salts).mapToObj(Batch::new).toList();
    Iterator<InternalRow> rest =
        batches.stream().filter(batch -> batch.size() > 0).map(Batch::take).iterator();
    return new LookaheadIterator<>() {
      @Override
      protected @Nullable InternalRow fetch() {
        while (events.hasNext()) {
          UnsafeRow event = (UnsafeRow) events.next();
          if (event.isNullAt(SALT)) {
            return event;
          }
          Batch batch = batches.get(event.getInt(SALT));
          batch.add(event);
          if (batch.size() >= batchBytes) {
            return batch.take();
          }
        }
        return rest.hasNext() ? rest.next() : null;
      }
    };
  }

  /** Gives the events back. */
  static Iterator<InternalRow> unpack(Iterator<InternalRow> rows) {
    UnsafeRow event = new UnsafeRow(WIDTH);
    return new LookaheadIterator<>() {
      private ByteBuffer batch = ByteBuffer.allocate(0);

      @Override
      protected @Nullable InternalRow fetch() {
        while (!batch.hasRemaining()) {
          InternalRow row = rows.hasNext() ? rows.next() : null;
          if (row == null || row.isNullAt(BATCH)) {
            return row;
          }
          batch = ByteBuffer.wrap(row.getBinary(BATCH));
        }
        int length = (int) batch.getLong();
        event.pointTo(batch.array(), BYTE_ARRAY_OFFSET + (long) batch.position(), length);
        batch.position(batch.position() + length);
        return event;
      }
    };
  }

  private static final class Batch {
    private final int salt;
    private ByteBuffer bytes = ByteBuffer.allocate(0);

    Batch(int salt) {
      this.salt = salt;
    }

    int size() {
      return bytes.position();
    }

    void add(UnsafeRow event) {
      int needed = Long.BYTES + event.getSizeInBytes();
      if (bytes.remaining() < needed) {
        bytes = ByteBuffer.allocate(2 * size() + needed).put(bytes.flip());
      }
      event.writeTo(bytes.putLong(event.getSizeInBytes()));
    }

    InternalRow take() {
      GenericInternalRow row = new GenericInternalRow(WIDTH);

      row.update(SALT, salt);
      row.update(BATCH, Arrays.copyOf(bytes.array(), size()));
      bytes.clear();

      return row;
    }
  }
}
