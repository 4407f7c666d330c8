package dev.prefixmill.job.aggregate;

import dev.prefixmill.job.privacy.UserHasher;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/**
 * The votes for one row of the counts, as a {@link VoteHistogram} for each spelling. Histories add
 * up in any order to the same votes and people, so they can be summed across partitions and nights.
 * A stored history is in Avro's encoding of longs and strings; docs/reference/counts.md has its
 * grammar.
 */
public final class VoteHistory {
  private static final byte[] EMPTY = {};

  private final int votersKept;

  /** The empty spelling stands for the key itself. Most histories stay empty, and need no map. */
  private Map<String, VoteHistogram> spellings = Collections.emptyMap();

  VoteHistory(int votersKept) {
    this.votersKept = votersKept;
  }

  /** The votes of some histories from a tick on. It may be one of them. */
  static VoteHistory sum(long oldestTick, VoteHistory... parts) {
    VoteHistory only = parts[0];
    int filled = 0;
    for (VoteHistory part : parts) {
      only = part.isEmpty() ? only : part;
      filled += part.isEmpty() ? 0 : 1;
    }
    if (filled <= 1 && only.startsAtOrAfter(oldestTick)) {
      return only;
    }
    VoteHistory sum = new VoteHistory(only.votersKept);
    for (VoteHistory part : parts) {
      sum.addAll(part, oldestTick);
    }
    return sum;
  }

  /** Encodes a history of format 1 anew, and keys the plain hashes of its people. */
  public static byte[] fromFormat1(byte[] encoded, UserHasher hasher) throws IOException {
    VoteHistory history = new VoteHistory(CountPolicy.MAX_MIN_USERS);
    for (BinaryDecoder in = DecoderFactory.get().binaryDecoder(encoded, null); !in.isEnd(); ) {
      history.histogram(in.readString()).readFormat1(in, hasher);
    }
    return history.toBytes();
  }

  public boolean isEmpty() {
    return spellings.isEmpty();
  }

  void add(Vote vote, long tick, boolean siteHasUsers) {
    histogram(vote.spelling()).add(vote, tick, siteHasUsers);
  }

  void addAll(VoteHistory other, long oldestTick) {
    other.spellings.forEach(
        (spelling, votes) -> {
          if (votes.tickAt(votes.size() - 1) >= oldestTick) {
            histogram(spelling).addAll(votes, oldestTick);
          }
        });
  }

  /** Adds an encoded history, less the votes from before a tick. */
  public void addBytes(byte[] encoded, long oldestTick) {
    if (encoded.length == 0) {
      return;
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
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public byte[] toBytes() {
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

  /** In order of spelling. The caller must not change it. */
  public Map<String, VoteHistogram> spellings() {
    return spellings;
  }

  /** The votes of all the spellings together. The caller must not change it. */
  public VoteHistogram total() {
    if (spellings.size() == 1) {
      return spellings.values().iterator().next();
    }
    VoteHistogram total = new VoteHistogram(votersKept);
    spellings.values().forEach(votes -> total.addAll(votes, Long.MIN_VALUE));
    return total;
  }

  private boolean startsAtOrAfter(long tick) {
    for (VoteHistogram votes : spellings.values()) {
      if (votes.tickAt(0) < tick) {
        return false;
      }
    }
    return true;
  }

  private VoteHistogram histogram(String spelling) {
    VoteHistogram histogram = spellings.get(spelling);
    if (histogram == null) {
      histogram = new VoteHistogram(votersKept);
      spellings = isEmpty() ? new TreeMap<>() : spellings;
      spellings.put(spelling, histogram);
    }
    return histogram;
  }
}
