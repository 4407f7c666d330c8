package dev.prefixmill.shard.dictionary;

import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.Sections;
import java.io.IOException;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.DataOutput;
import org.apache.lucene.util.fst.FST;
import org.apache.lucene.util.fst.FSTReader;
import org.apache.lucene.util.fst.Outputs;
import org.jspecify.annotations.Nullable;

/** Reads a Lucene FST in place, from a section of a mapped file. Its labels are UTF-16 units. */
final class MappedFst implements FSTReader {
  private final PackedInts bytes;

  private MappedFst(PackedInts bytes) {
    this.bytes = bytes;
  }

  /** Returns null if there is no such FST, which is how an empty one is stored. */
  static <T> @Nullable FST<T> open(Sections sections, String name, Outputs<T> outputs) {
    if (!sections.has(name)) {
      return null;
    }
    PackedInts section = sections.get(name + ".header");
    byte[] header = new byte[section.size()];
    for (int at = 0; at < header.length; at++) {
      header[at] = (byte) section.getByte(at);
    }
    try {
      FST.FSTMetadata<T> metadata = FST.readMetadata(new ByteArrayDataInput(header), outputs);
      return FST.fromFSTReader(metadata, new MappedFst(sections.get(name, metadata.getNumBytes())));
    } catch (IOException e) {
      throw new CorruptShardException("Lucene cannot read its " + name);
    }
  }

  /** Lucene writes an FST backwards. */
  @Override
  public FST.BytesReader getReverseBytesReader() {
    return new FST.BytesReader() {
      private int position;

      @Override
      public byte readByte() {
        return (byte) bytes.getByte(position--);
      }

      @Override
      public void readBytes(byte[] out, int from, int length) {
        for (int i = 0; i < length; i++) {
          out[from + i] = readByte();
        }
      }

      @Override
      public void skipBytes(long count) {
        position -= (int) count;
      }

      @Override
      public long getPosition() {
        return position;
      }

      @Override
      public void setPosition(long to) {
        position = (int) to;
      }
    };
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    for (int at = 0; at < bytes.size(); at++) {
      out.writeByte((byte) bytes.getByte(at));
    }
  }

  @Override
  public long ramBytesUsed() {
    return 0;
  }
}
