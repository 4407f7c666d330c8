package dev.prefixmill.store;

/** A small file of a version that is not a shard. The checksum covers all of it. */
public record Attachment(String file, long bytes, int crc32c) {
  /** The blocklist that a version was built with, one entry a line. */
  public static final String BLOCKLIST = "blocklist.txt";

  /** In a base, the entries whose scores were lowered, one a line. */
  public static final String DEMOTE = "demote.txt";

  /** In a base, the texts that are neither offensive nor junk, one a line. */
  public static final String ALLOWLIST = "allowlist.txt";

  /** In a base, the hashes of the catalogue's numbers and codes. Only the jobs read it. */
  public static final String CODES = "codes.bin";

  /** In an overlay, the counts behind each trend. */
  public static final String TRENDS = "trends.json";
}
