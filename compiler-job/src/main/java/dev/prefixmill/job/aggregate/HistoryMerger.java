package dev.prefixmill.job.aggregate;

import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.expressions.Aggregator;

/** The aggregate function that adds up encoded {@link VoteHistory} values. */
final class HistoryMerger extends Aggregator<byte[], byte[], byte[]> {
  private static final long serialVersionUID = 1L;

  private final int votersKept;

  HistoryMerger(int votersKept) {
    this.votersKept = votersKept;
  }

  @Override
  public byte[] zero() {
    return new byte[0];
  }

  @Override
  public byte[] reduce(byte[] sum, byte[] history) {
    return merge(sum, history);
  }

  /** Most queries have one history, which passes through without being decoded. */
  @Override
  public byte[] merge(byte[] a, byte[] b) {
    if (a.length == 0 || b.length == 0) {
      return a.length == 0 ? b : a;
    }
    return new VoteHistory(votersKept).addBytes(a).addBytes(b).toBytes();
  }

  @Override
  public byte[] finish(byte[] sum) {
    return sum;
  }

  @Override
  public Encoder<byte[]> bufferEncoder() {
    return Encoders.BINARY();
  }

  @Override
  public Encoder<byte[]> outputEncoder() {
    return Encoders.BINARY();
  }
}
