package dev.prefixmill.store;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.shard.ShardLayout;
import dev.prefixmill.shard.ShardSummary;
import dev.prefixmill.shard.ShardWriter;
import dev.prefixmill.shard.Weights;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.analysis.Token;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Builds a version that fits in memory, in this process and without Spark. */
public final class VersionBuilder {
  private final Folding folding;
  private final Map<String, NavigableMap<String, Entry>> lists = new TreeMap<>(Utf8.ORDER);
  private final Map<String, String> names = new HashMap<>();
  private final Map<String, Double> totals = new HashMap<>();
  private final Map<String, byte[]> attachments = new HashMap<>();
  private Set<MatchKind> kinds = MatchKind.ALL;
  private NearDuplicatePolicy nearDuplicates = NearDuplicatePolicy.FOLD;
  private Map<String, Object> build = Map.of();
  private Function<DraftVersion, Supplement> supplement = draft -> Supplement.NONE;
  private @Nullable BiFunction<String, String, List<Token>> analyzer;
  private int shards = 1;
  private int budget;
  private @Nullable Double headFloor;
  private @Nullable Instant expiresAt;

  public VersionBuilder() {
    this(Folding.WITHOUT_ACCENTS);
  }

  public VersionBuilder(Folding folding) {
    this.folding = folding;
    list("");
  }

  /** Adds to the global list. */
  public VersionBuilder add(String text, double weight) {
    return add("", text, weight);
  }

  /**
   * Adds a query to one context's list only. Texts with the same key have their weights added, and
   * keep the first spelling. A text that does not {@link SurfaceForm#fits fit} is left out.
   */
  public VersionBuilder add(String context, String raw, double weight) {
    String text = SurfaceForm.clean(raw);
    String key = folding.key(text);
    if (SurfaceForm.fits(text, key)) {
      list(context)
          .merge(
              key,
              new Entry(key, text, weight),
              (first, next) -> new Entry(key, first.text(), first.weight() + next.weight()));
    }
    return this;
  }

  /** Sets {@link Context#weight}, which is otherwise the sum of what was added. */
  public VersionBuilder total(String context, double weight) {
    list(context);
    totals.put(Folding.WITHOUT_ACCENTS.key(context), weight);
    return this;
  }

  /** Sets the number of shards. The version gets fewer if it has fewer keys than that. */
  public VersionBuilder shards(int count) {
    shards = count;
    return this;
  }

  /** Gives the version a {@link Head} of the queries that weigh more than a floor. */
  public VersionBuilder headAbove(double floor) {
    headFloor = floor;
    return this;
  }

  /** Sets {@link Supplement#budget}. */
  public VersionBuilder budget(int entries) {
    budget = entries;
    return this;
  }

  public VersionBuilder kinds(Set<MatchKind> kinds) {
    this.kinds = kinds;
    return this;
  }

  /** Sets what gives each query its tokens, as {@link ShardWriter#analyzingWith} takes it. */
  public VersionBuilder analyzer(@Nullable BiFunction<String, String, List<Token>> tokensOf) {
    analyzer = tokensOf;
    return this;
  }

  public VersionBuilder nearDuplicates(NearDuplicatePolicy rule) {
    nearDuplicates = rule;
    return this;
  }

  public VersionBuilder expiresAt(Instant time) {
    expiresAt = time;
    return this;
  }

  public VersionBuilder attach(String file, byte[] content) {
    attachments.put(file, content);
    return this;
  }

  /** Sets what writes the files of phrases and items into the draft. */
  public VersionBuilder supplement(Function<DraftVersion, Supplement> writer) {
    supplement = writer;
    return this;
  }

  /** Sets {@link Manifest#build}. */
  public VersionBuilder build(Map<String, Object> facts) {
    build = facts;
    return this;
  }

  public Manifest publish(Store store, Layer layer) {
    try (DraftVersion draft = store.begin(layer)) {
      Manifest manifest = seal(draft);
      draft.publish();
      return manifest;
    }
  }

  /** Writes everything into a draft and seals it. */
  public Manifest seal(DraftVersion draft) {
    List<String> shardStarts = shardStarts();
    List<ShardFile> files = new ArrayList<>();
    for (int i = 0; i < shardStarts.size(); i++) {
      String to = i + 1 < shardStarts.size() ? shardStarts.get(i + 1) : null;
      files.add(
          write(
              draft,
              ShardFile.name(i),
              shardStarts.get(i),
              to,
              headFloor == null ? kinds : Head.tailKinds(kinds, headFloor),
              0));
    }
    Head head =
        headFloor == null
            ? null
            : new Head(
                write(draft, ShardFile.name(0, Head.EXTENSION), "", null, kinds, headFloor),
                headFloor);
    attachments.forEach(draft::attach);
    List<Context> contexts = new ArrayList<>();
    lists.forEach(
        (key, list) -> {
          double sum = list.values().stream().mapToDouble(Entry::weight).sum();
          contexts.add(
              new Context(key, names.getOrDefault(key, key), totals.getOrDefault(key, sum)));
        });
    return draft.seal(
        draft
            .describe(folding, kinds, nearDuplicates, contexts, files, build)
            .with(supplement.apply(draft).with(head, budget))
            .expiringAt(expiresAt));
  }

  private NavigableMap<String, Entry> list(String context) {
    String key = Folding.WITHOUT_ACCENTS.key(context);
    names.putIfAbsent(key, SurfaceForm.clean(context));
    return lists.computeIfAbsent(key, unused -> new TreeMap<>(Utf8.ORDER));
  }

  private List<String> shardStarts() {
    List<String> keys =
        lists.values().stream()
            .flatMap(list -> list.keySet().stream())
            .sorted(Utf8.ORDER)
            .distinct()
            .toList();
    int count = Math.min(shards, keys.size());
    List<String> shardStarts = new ArrayList<>(List.of(""));
    for (long i = 1; i < count; i++) {
      shardStarts.add(keys.get((int) (i * keys.size() / count)));
    }
    return shardStarts;
  }

  private ShardFile write(
      DraftVersion draft,
      String file,
      String from,
      @Nullable String to,
      Set<MatchKind> indexed,
      double floor) {
    try (ByteArrayOutputStream bytes = new ByteArrayOutputStream()) {
      ShardLayout layout = draft.layer() == Layer.OVERLAY ? ShardLayout.FAST : ShardLayout.SMALL;
      ShardWriter writer =
          new ShardWriter(bytes, indexed, nearDuplicates, layout)
              .analyzingWith(indexed.equals(kinds) ? analyzer : null);
      for (var list : lists.entrySet()) {
        NavigableMap<String, Entry> rest = list.getValue().tailMap(from, true);
        for (Entry entry : (to == null ? rest : rest.headMap(to)).values()) {
          if (Weights.round(entry.weight()) > floor) {
            writer.add(list.getKey(), entry.key(), entry.text(), entry.weight());
          }
        }
      }
      ShardSummary summary = writer.finish();
      draft.write(file, bytes.toByteArray());
      return new ShardFile(file, from, summary.queries(), summary.bytes(), summary.crc32c());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
