package dev.prefixmill.store;

import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.Utf8;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Describes a base or an overlay: its settings, contexts and files. {@link DraftVersion#describe}
 * creates one.
 *
 * @param fingerprint identifies the folding that produced the keys
 * @param contexts the global list comes first
 * @param shards in key order; the first one starts at ""
 * @param build JSON values in which the job records how it built the version; lookups do not read
 *     them
 */
public record Manifest(
    int format,
    Layer layer,
    String version,
    Instant createdAt,
    @Nullable Instant expiresAt,
    Folding folding,
    String fingerprint,
    Set<MatchKind> kinds,
    NearDuplicatePolicy nearDuplicates,
    List<Context> contexts,
    List<ShardFile> shards,
    Supplement supplement,
    List<Attachment> attachments,
    Map<String, Object> build) {

  /** The store format that this release writes, and the newest that it reads. */
  public static final int FORMAT = ManifestEnvelope.FORMAT;

  public Manifest {
    kinds = Set.copyOf(kinds);
    contexts = List.copyOf(contexts);
    shards = List.copyOf(shards);
    attachments = List.copyOf(attachments);
    build = Collections.unmodifiableMap(new LinkedHashMap<>(build));
  }

  /** The number of queries in the global list. */
  public long queries() {
    long queries = 0;
    for (ShardFile shard : shards) {
      queries += shard.queries();
    }
    return queries;
  }

  /** The total size of the shards and the supplement, which is what a server maps into memory. */
  public long bytes() {
    long bytes = supplement.files().stream().mapToLong(ShardFile::bytes).sum();
    for (ShardFile shard : shards) {
      bytes += shard.bytes();
    }
    return bytes;
  }

  /**
   * Whether blocks cover disguised spellings, and keep a blocked query's near-duplicates hidden. A
   * base of format 1 goes on answering as it always did.
   */
  public boolean hasWideBlocks() {
    return format >= 2;
  }

  /** Compiles entries into the blocklist that they make for this version. */
  public Blocklist blocklist(List<String> entries) {
    return blocklist(entries.stream());
  }

  public Blocklist blocklist(Stream<String> entries) {
    return hasWideBlocks() ? Blocklist.of(entries, folding) : Blocklist.literal(entries, folding);
  }

  /** Finds an attachment. Equal ones have the same content, whatever their versions. */
  public @Nullable Attachment attachment(String file) {
    return attachments.stream().filter(each -> each.file().equals(file)).findAny().orElse(null);
  }

  public boolean isExpired(long nowMillis) {
    return expiresAt != null && nowMillis >= expiresAt.toEpochMilli();
  }

  /**
   * Whether a context has a list in this version. The name is folded first, and "" is the global
   * list.
   */
  public boolean hasContext(String name) {
    String key = Folding.WITHOUT_ACCENTS.key(name);
    return contexts.stream().anyMatch(context -> context.key().equals(key));
  }

  /** Finds, by binary search, the index of the shard whose range contains a key. */
  public int shardOf(String key) {
    int low = 0;
    for (int high = shards.size() - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (Utf8.ORDER.compare(shards.get(middle).from(), key) <= 0) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  public Manifest expiringAt(@Nullable Instant time) {
    return with(time, supplement, attachments);
  }

  public Manifest with(Supplement more) {
    return with(expiresAt, more, attachments);
  }

  Manifest with(@Nullable Instant expiry, Supplement more, List<Attachment> files) {
    return new Manifest(
        format,
        layer,
        version,
        createdAt,
        expiry,
        folding,
        fingerprint,
        kinds,
        nearDuplicates,
        contexts,
        shards,
        more,
        files,
        build);
  }
}
