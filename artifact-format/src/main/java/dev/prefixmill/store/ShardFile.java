package dev.prefixmill.store;

import java.io.Serializable;

/**
 * A shard as the manifest lists it. It holds the keys from {@code from} up to the next shard's
 * {@code from}.
 *
 * @param queries the number of queries in its global list
 * @param crc32c the checksum in the shard's own footer
 */
public record ShardFile(String file, String from, long queries, long bytes, int crc32c)
    implements Serializable {

  /** The usual name of the file of shard {@code index}. */
  public static String name(int index) {
    return name(index, "shard");
  }

  /** The same for a file of a {@link Supplement}, whose extension says what it holds. */
  public static String name(int index, String extension) {
    String digits = Integer.toString(index);
    return "0".repeat(Math.max(0, 4 - digits.length())) + digits + "." + extension;
  }
}
