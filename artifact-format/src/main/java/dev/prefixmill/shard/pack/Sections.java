package dev.prefixmill.shard.pack;

import java.util.Map;

/** The named sections of one table. */
public final class Sections {
  public static final Sections NONE = new Sections(Map.of());

  private final Map<String, PackedInts> byName;

  Sections(Map<String, PackedInts> byName) {
    this.byName = byName;
  }

  public boolean has(String name) {
    return byName.containsKey(name);
  }

  public PackedInts get(String name) {
    PackedInts section = byName.get(name);
    if (section == null) {
      throw new CorruptShardException("it has no section " + name);
    }
    return section;
  }

  public PackedInts get(String name, long expectedSize) {
    PackedInts section = get(name);
    if (section.size() != expectedSize) {
      throw new CorruptShardException(
          "section "
              + name
              + " should hold "
              + expectedSize
              + " numbers but holds "
              + section.size());
    }
    return section;
  }
}
