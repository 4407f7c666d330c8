package dev.prefixmill.job.aggregate;

import dev.prefixmill.job.privacy.UserHasher;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/**
 * The votes for one query in one context, as a {@link VoteHistogram} for each spelling. Histories
 * add up in any order to the same votes and people, so they can be summed across partitions and
 * nights. In a DataFrame a history is a binary value in Avro's encoding of longs and strings;
 * docs/reference/counts.md has its grammar.
 */
public final class VoteHistory {
  private static final byte[] EMPTY = {};

  private final int votersKept;

  /** The empty spelling stands for the key itself. */
  private final Map<String, VoteHistogram> spellings = new TreeMap<>();

  VoteHistory(int votersKept) {
    this.votersKept = votersKept;
  }

  /** Encodes a history of format 1 anew, and keys the plain hashes of its people. */
  public static byte[] fromFormat1(byte[] encoded, UserHasher hasher) throws IOException {
    VoteHistory history = new VoteHistory(CountPolicy.MAX_MIN_USERS);
    for (BinaryDecoder in = DecoderFactory.get().binaryDecoder(encoded, null); !in.isEnd(); ) {
      history.histogram(in.readString()).readFormat1(in, hasher);
    }
    return history.toBytes();
  }

  void add(Vote vote, long tick) {
    histogram(vote.spelling()).add(vote, tick);
  }

  VoteHistory addBytes(byte[] encoded) {
    return addBytes(encoded, Long.MIN_VALUE);
  }

  /** Adds an encoded history, less the votes from before a tick. */
  VoteHistory addBytes(byte[] encoded, long oldestTick) {
    if (encoded.length == 0) {
      return this;
    }
    try {
      for (BinaryDecoder in = DecoderFactory.get().binaryDecoder(encoded, null); !in.isEnd(); ) {
        String spelling = in.readString();
        VoteHistogram histogram = histogram(spelling);
        histogram.read(in, oldestTick);
        if (histogram.size() == 0) {
          spellings.remove(spelling);
        }
      }
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  byte[] toBytes() {
    if (spellings.isEmpty()) {
      return EMPTY;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    BinaryEncoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
    try {
      for (Map.Entry<String, VoteHistogram> spelling : spellings.entrySet()) {
        out.writeString(spelling.getKey());
        spelling.getValue().write(out);
      }
      return bytes.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void forEach(BiConsumer<String, VoteHistogram> action) {
    spellings.forEach(action);
  }

  /** The votes of all the spellings together. The caller must not change it. */
  VoteHistogram total() {
    if (spellings.size() == 1) {
      return spellings.values().iterator().next();
    }
    VoteHistogram total = new VoteHistogram(votersKept);
    spellings.values().forEach(total::addAll);
    return total;
  }

  private VoteHistogram histogram(String spelling) {
    VoteHistogram histogram = spellings.get(spelling);
    if (histogram == null) {
      histogram = new VoteHistogram(votersKept);
      spellings.put(spelling, histogram);
    }
    return histogram;
  }
}
