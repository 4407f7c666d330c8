package dev.prefixmill.shard.pack;

import dev.prefixmill.error.Failure;
import dev.prefixmill.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntToLongFunction;
import java.util.zip.CRC32C;

/**
 * Writes a shard file sequentially, one section at a time. It never seeks, so it can write to any
 * stream.
 */
public final class ContainerWriter {
  /** A shard is mapped as one buffer, and a buffer holds at most 2 GiB. */
  private static final long MAX_BYTES = Integer.MAX_VALUE - 1024;

  private final OutputStream out;
  private final CRC32C crc = new CRC32C();
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
  private final ByteArrayOutputStream directory = new ByteArrayOutputStream();
  private long flushed;
  private byte[] table = {};

  public ContainerWriter(OutputStream out) {
    this.out = out;
    buffer.putInt(Container.MAGIC).putInt(Container.FORMAT);
  }

  /** The sections that follow belong to this table. */
  public void startTable(String name) {
    table = Utf8.bytes(name);
  }

  public void write(String name, IntList values) throws IOException {
    write(name, values.size(), values::get);
  }

  /** Writes numbers bit-packed, at the width that the largest needs. */
  public void write(String name, int size, IntToLongFunction values) throws IOException {
    long bits = 0;
    for (int i = 0; i < size; i++) {
      bits |= values.applyAsLong(i);
    }
    int width = BitList.widthOf(bits);
    write(name, size, width > PackedInts.MAX_UNALIGNED_WIDTH ? 64 : width, values);
  }

  /** Writes bits as numbers of width 8. */
  public void write(String name, BitList bits) throws IOException {
    write(name, bits.align(), Byte.SIZE, bits::byteAt);
  }

  public void write(String name, byte[] bytes) throws IOException {
    write(name, bytes.length, Byte.SIZE, i -> bytes[i] & 0xFF);
  }

  /** Writes numbers at width 64, for {@link PackedInts#getWord}. */
  public void writeWords(String name, long[] words) throws IOException {
    write(name, words.length, 64, i -> words[i]);
  }

  private void write(String name, int size, int width, IntToLongFunction values)
      throws IOException {
    byte[] label = Utf8.bytes(name);
    ByteBuffer entry =
        ByteBuffer.allocate(table.length + label.length + 13).order(ByteOrder.LITTLE_ENDIAN);
    entry.putChar((char) table.length).put(table).putChar((char) label.length).put(label);
    directory.writeBytes(entry.putInt((int) bytes()).putInt(size).put((byte) width).array());

    long word = 0;
    int used = 0;
    for (int i = 0; i < size; i++) {
      long value = values.applyAsLong(i);
      word |= value << used;
      used += width;
      if (used >= 64) {
        put(word);
        used -= 64;
        word = used == 0 ? 0 : value >>> (width - used);
      }
    }
    if (used > 0) {
      put(word);
    }
  }

  /** Writes the directory and the footer, and returns the checksum. */
  public int finish() throws IOException {
    int directoryOffset = (int) bytes();
    flush();
    send(directory.toByteArray(), directory.size());
    buffer.putInt(directoryOffset);
    flush();
    int checksum = (int) crc.getValue();
    buffer.putInt(checksum);
    flush();
    out.flush();
    return checksum;
  }

  public long bytes() {
    return flushed + buffer.position();
  }

  static void checkSize(long bytes) {
    if (bytes > MAX_BYTES) {
      throw new Failure("a shard would be larger than 2 GiB; raise --shards");
    }
  }

  private void put(long word) throws IOException {
    if (buffer.remaining() < 8) {
      flush();
    }
    buffer.putLong(word);
  }

  private void flush() throws IOException {
    send(buffer.array(), buffer.position());
    buffer.clear();
  }

  private void send(byte[] bytes, int length) throws IOException {
    flushed += length;
    checkSize(flushed);
    crc.update(bytes, 0, length);
    out.write(bytes, 0, length);
  }
}
