package dev.prefixmill.store;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.text.Wording;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Predicate;

/** Counts entries, and keeps the heaviest few as examples. */
public final class HeaviestEntries {
  private static final int IN_A_SENTENCE = 5;

  private final NavigableSet<Entry> heaviest =
      new TreeSet<>(Comparator.comparingDouble(Entry::weight).reversed().thenComparing(Entry::key));
  private final int kept;
  private long count;

  public HeaviestEntries() {
    this(IN_A_SENTENCE);
  }

  public HeaviestEntries(int kept) {
    this.kept = kept;
  }

  /** Adds the wanted queries that one base has and another lacks. */
  public HeaviestEntries addOnlyIn(Version base, Version other, Predicate<Entry> wanted) {
    boolean foldAlike = base.manifest().folding() == other.manifest().folding();
    base.forEach(
        "",
        entry -> {
          if (wanted.test(entry)
              && other.find(
                      "", foldAlike ? entry.key() : other.manifest().folding().key(entry.text()))
                  == null) {
            add(entry);
          }
        });
    return this;
  }

  public void add(Entry entry) {
    count++;
    heaviest.add(entry);
    if (heaviest.size() > kept) {
      heaviest.pollLast();
    }
  }

  public long count() {
    return count;
  }

  public List<String> texts() {
    return heaviest.stream().map(Entry::text).toList();
  }

  /** As in "9 queries, such as 'a', 'b'". */
  public String describe(String one, String many) {
    List<String> examples = texts().stream().limit(IN_A_SENTENCE).toList();
    return Wording.count(count, one, many)
        + (count > examples.size() ? ", such as " : ": ")
        + Wording.some(examples);
  }
}
