package dev.prefixmill.shard.pack;

import dev.prefixmill.text.Utf8;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32C;

/**
 * Reads the framing of a shard file: the magic number, the format, the checksum and the directory
 * of sections.
 */
public final class Container {
  public static final int FORMAT = 1;

  /** "PFXM", read as a little-endian number. */
  static final int MAGIC = 0x4D584650;

  static final int HEADER_BYTES = 8;
  static final int FOOTER_BYTES = 8;

  private final ByteBuffer file;

  private Container(ByteBuffer file) {
    this.file = file;
  }

  /** Checks the length and the magic number. A heap buffer is first copied to direct memory. */
  public static Container open(ByteBuffer bytes) {
    ByteBuffer direct =
        bytes.isDirect()
            ? bytes
            : ByteBuffer.allocateDirect(bytes.remaining()).put(bytes.duplicate()).flip();
    ByteBuffer file = direct.slice().order(ByteOrder.LITTLE_ENDIAN);
    CorruptShardException.unless(
        file.limit() >= HEADER_BYTES + FOOTER_BYTES, "it is only " + file.limit() + " bytes long");
    CorruptShardException.unless(file.getInt(0) == MAGIC, "it does not start with PFXM");
    return new Container(file);
  }

  /** The checksum in the footer of a file that was just written. */
  public static int crc32cOf(byte[] file) {
    return ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(file.length - 4);
  }

  public int format() {
    return file.getInt(4);
  }

  public int crc32c() {
    return file.getInt(file.limit() - 4);
  }

  /**
   * Verifies the checksum, which also loads every page into memory, and returns the sections of
   * each table by its name.
   */
  public Map<String, Sections> tables() {
    CRC32C crc = new CRC32C();
    crc.update(file.slice(0, file.limit() - 4));
    if ((int) crc.getValue() != crc32c()) {
      throw new CorruptShardException(
          String.format("its checksum should be %08x but is %08x", crc32c(), crc.getValue()));
    }
    int end = file.limit() - FOOTER_BYTES;
    int start = file.getInt(end);
    CorruptShardException.unless(
        start >= HEADER_BYTES && start <= end, "its directory lies outside it");
    ByteBuffer directory = file.slice(start, end - start).order(ByteOrder.LITTLE_ENDIAN);
    Map<String, Map<String, PackedInts>> sections = new LinkedHashMap<>();
    while (directory.hasRemaining()) {
      String table = name(directory);
      String name = name(directory);
      int offset = directory.getInt();
      int size = directory.getInt();
      int width = directory.get();
      CorruptShardException.unless(
          (width == 64 || (width >= 1 && width <= PackedInts.MAX_UNALIGNED_WIDTH))
              && size >= 0
              && offset >= HEADER_BYTES
              && offset + ((long) size * width + 7) / 8 <= start,
          "a section lies outside it");
      sections
          .computeIfAbsent(table, t -> new HashMap<>())
          .put(name, new PackedInts(file, offset, size, width));
    }
    Map<String, Sections> tables = new LinkedHashMap<>();
    sections.forEach((table, byName) -> tables.put(table, new Sections(byName)));
    return tables;
  }

  private static String name(ByteBuffer directory) {
    byte[] name = new byte[directory.getChar()];
    directory.get(name);
    return Utf8.string(name, 0, name.length);
  }
}
