package dev.prefixmill.shard;

import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.IntList;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.Sections;
import dev.prefixmill.shard.pack.TextList;
import dev.prefixmill.text.Utf8;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The items of a table of titles. Several items can share a title, so each entry has a list of
 * them, heaviest first.
 */
public final class ItemLists {
  private static final String SEPARATOR = "\n";

  private final PackedInts starts;
  private final PackedInts weights;
  private final PackedInts offsets;
  private final PackedInts fields;

  ItemLists(Sections sections, int entries) {
    starts = sections.get("items.starts", entries + 1L);
    weights = sections.get("items.weights");
    offsets = sections.get("items.offsets", weights.size() + 1L);
    fields = sections.get("items.fields");
  }

  /** The first items of an entry, apart from those with some ids. */
  public List<Item> of(int entry, int limit, Set<String> leftOut) {
    List<Item> items = new ArrayList<>();
    for (int i = starts.getInt(entry); i < starts.getInt(entry + 1) && items.size() < limit; i++) {
      Item item = item(i);
      if (!leftOut.contains(item.id())) {
        items.add(item);
      }
    }
    return items;
  }

  /** How many items all the entries have. They are numbered in the order of the entries. */
  public int size() {
    return weights.size();
  }

  public int entryOf(int number) {
    int low = 0;
    for (int high = starts.size() - 2; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (starts.get(middle) <= number) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  void verify() {
    for (int entry = 0; entry + 1 < starts.size(); entry++) {
      CorruptShardException.unless(
          starts.get(entry) < starts.get(entry + 1), "a title has no items");
      of(entry, Integer.MAX_VALUE, Set.of());
    }
  }

  public Item item(int number) {
    int from = offsets.getInt(number);
    int to = offsets.getInt(number + 1);
    CorruptShardException.unless(
        from >= 0 && from < to && to <= fields.size(), "an item lies outside its section");
    byte[] bytes = new byte[to - from];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) fields.get(from + i);
    }
    String[] parts = Utf8.string(bytes, 0, bytes.length).split(SEPARATOR, -1);
    double weight = Float.intBitsToFloat(weights.getInt(number));
    if (parts.length == 3) {
      return new Item(parts[0], parts[1], parts[2], weight);
    }
    CorruptShardException.unless(parts.length == 7, "an item does not have three or seven fields");
    return new Item(
        parts[0], parts[1], parts[2], parts[3], parts[4], parts[5], !parts[6].isEmpty(), weight);
  }

  /** Collects the items of one table, in the order of its entries. */
  static final class Writer {
    private final IntList starts = new IntList();
    private final IntList weights = new IntList();
    private final TextList fields = new TextList();

    void startEntry() {
      starts.add(weights.size());
    }

    void add(Item item) {
      String more =
          String.join(
              SEPARATOR,
              "",
              item.brand(),
              item.price(),
              item.category(),
              item.endsInBrand() ? "+" : "");
      byte[] bytes =
          Utf8.bytes(
              String.join(SEPARATOR, item.id(), item.url(), item.image())
                  + (more.isBlank() ? "" : more));
      fields.add(bytes, 0, bytes.length);
      weights.add(Float.floatToIntBits((float) Weights.round(item.weight())));
    }

    void write(ContainerWriter out) throws IOException {
      if (weights.size() > 0) {
        startEntry();
        out.write("items.starts", starts);
        out.write("items.weights", weights);
        out.write("items.offsets", fields.size() + 1, fields::start);
        out.write("items.fields", fields.start(fields.size()), i -> fields.bytes()[i] & 0xFF);
      }
    }
  }
}
