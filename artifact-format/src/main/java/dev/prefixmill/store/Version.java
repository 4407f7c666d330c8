package dev.prefixmill.store;

import dev.prefixmill.error.Failure;
import dev.prefixmill.shard.Entry;
import dev.prefixmill.shard.Shard;
import dev.prefixmill.shard.dictionary.Dictionary;
import dev.prefixmill.shard.dictionary.TextMap;
import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.search.Links;
import dev.prefixmill.shard.words.WordEvidence;
import dev.prefixmill.store.storage.DamageMessages;
import dev.prefixmill.store.storage.MappedFile;
import dev.prefixmill.store.storage.Parallel;
import dev.prefixmill.text.SurfaceForm;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A base or an overlay whose shards are mapped and whose checksums have been verified. It is
 * reference counted: it starts with one reference, and is unmapped when the last is closed. Its
 * shards must not be read after that.
 */
public final class Version implements AutoCloseable {
  private final LayerFolder folder;
  private final Manifest manifest;
  private final Queue<MappedFile> mappings = new ConcurrentLinkedQueue<>();
  private final List<Shard> shards = new ArrayList<>();
  private final List<Shard> head = new ArrayList<>();
  private final List<Shard> phrases = new ArrayList<>();
  private final List<Shard> items = new ArrayList<>();
  private final List<Shard> links = new ArrayList<>();
  private final ShardRange range;
  private @Nullable Dictionary dictionary;
  private @Nullable WordEvidence evidence;

  /** These are mapped like shards, since they can be long and the folder may be pruned. */
  private final Map<String, ByteBuffer> attachments = new HashMap<>();

  private final AtomicInteger references = new AtomicInteger(1);

  private Version(LayerFolder folder, Manifest manifest, ShardRange range) {
    this.folder = folder;
    this.manifest = manifest;
    this.range = range;
  }

  /** Maps the attachments and the shards in a range. Nothing stays mapped if it fails. */
  static Version open(LayerFolder folder, Manifest manifest, ShardRange range) {
    try (Version version = new Version(folder, manifest, range)) {
      version.verifyFolding();
      for (Attachment attachment : manifest.attachments()) {
        version.attachments.put(attachment.file(), version.mapAttachment(attachment));
      }
      version.shards.addAll(version.mapAll(range.of(manifest)));
      version.head.addAll(version.mapAll(manifest.supplement().headFiles()));
      version.phrases.addAll(version.mapAll(manifest.supplement().phrases()));
      version.items.addAll(version.mapAll(manifest.supplement().items()));
      version.links.addAll(version.mapAll(manifest.supplement().links()));
      manifest.supplement().dictionary().forEach(version::mapDictionary);
      manifest.supplement().evidence().forEach(version::mapEvidence);
      return version.retain();
    }
  }

  public Manifest manifest() {
    return manifest;
  }

  /** The mapped shards, in the order of {@link #shardFiles}. */
  public List<Shard> shards() {
    return Collections.unmodifiableList(shards);
  }

  /** The shards that are mapped: all of the manifest's, unless the store holds only some. */
  public List<ShardFile> shardFiles() {
    return range.of(manifest);
  }

  /** The file of {@link Supplement#head}, if there is one. */
  public List<Shard> head() {
    return Collections.unmodifiableList(head);
  }

  /** The files of {@link Supplement#phrases}. */
  public List<Shard> phrases() {
    return Collections.unmodifiableList(phrases);
  }

  /** The file of {@link Supplement#items}, if there is one. */
  public List<Shard> items() {
    return Collections.unmodifiableList(items);
  }

  public Links links() {
    return links.isEmpty() ? Links.NONE : new Links(links.get(0));
  }

  /** Null for an overlay, and for a base that has learned nothing about words. */
  public @Nullable Dictionary dictionary() {
    return dictionary;
  }

  /** Null unless this is a base with phrases, of format 3 or later. */
  public @Nullable WordEvidence evidence() {
    return evidence;
  }

  /** A table of the dictionary, which is empty if there is none. */
  public TextMap table(Dictionary.Table table) {
    return dictionary == null ? TextMap.EMPTY : dictionary.table(table);
  }

  public boolean hasAllShards() {
    return shards.size() == manifest.shards().size();
  }

  /** Finds the entry with exactly this key, if it is in a mapped shard. */
  public @Nullable Entry find(String contextKey, String key) {
    int at = manifest.shardOf(key) - range.first();
    return at < 0 || at >= shards.size() ? null : shards.get(at).find(contextKey, key);
  }

  /** Visits one context's list in key order. */
  public void forEach(String contextKey, Consumer<Entry> visitor) {
    for (Shard shard : shards) {
      shard.forEach(contextKey, visitor);
    }
  }

  public byte @Nullable [] attachment(String file) {
    ByteBuffer mapped = attachments.get(file);
    if (mapped == null) {
      return null;
    }
    byte[] content = new byte[mapped.capacity()];
    mapped.get(0, content);
    return content;
  }

  /** The lines of a text attachment, or an empty list if the version does not have it. */
  public List<String> lines(String file) {
    return streamLines(file).toList();
  }

  /** Like {@link #lines}, but decodes each when it is read, which must be before {@link #close}. */
  public Stream<String> streamLines(String file) {
    ByteBuffer mapped = attachments.get(file);
    return mapped == null ? Stream.empty() : AttachedLines.of(mapped);
  }

  /** Whether a file has been truncated since it was mapped. */
  public boolean isCutShort() {
    return mappings.stream().anyMatch(MappedFile::isCutShort);
  }

  /** Takes another reference, which needs a {@link #close} of its own. */
  public Version retain() {
    if (references.getAndUpdate(count -> count > 0 ? count + 1 : count) <= 0) {
      throw new IllegalStateException(manifest.version() + " is closed");
    }
    return this;
  }

  @Override
  public void close() {
    if (references.decrementAndGet() == 0) {
      unmap();
    }
  }

  /** Decodes every entry and index. Opening a version compares only checksums. */
  void verify() {
    Parallel.forEach(
        Stream.of(head, shards, phrases, items, links).flatMap(List::stream).toList(),
        Runtime.getRuntime().availableProcessors(),
        Shard::verify);
    verifyBeyondShards();
  }

  /**
   * Checks the evidence, and what one file says of another. A task verifies each shard that it
   * writes.
   */
  void verifyBeyondShards() {
    if (evidence != null) {
      evidence.verify();
    }
    try {
      links().verify(manifest.supplement().itemCount());
    } catch (CorruptShardException | IndexOutOfBoundsException e) {
      throw CorruptShardException.in(describe(manifest.supplement().links().get(0).file()), e);
    }
  }

  private void verifyFolding() {
    String ours = manifest.folding().fingerprint();
    if (!ours.equals(manifest.fingerprint())) {
      throw new Failure(
          describe(ManifestEnvelope.FILE)
              + (" was built with the text folding " + SurfaceForm.clean(manifest.fingerprint()))
              + (", but this process has " + ours)
              + "; build and serve with the same Prefixmill and ICU4J");
    }
  }

  private ByteBuffer mapAttachment(Attachment attachment) {
    ByteBuffer content = buffer(attachment.file(), attachment.bytes());
    CRC32C crc = new CRC32C();
    crc.update(content.duplicate());
    verifyChecksum(attachment.file(), (int) crc.getValue(), attachment.crc32c());
    return content;
  }

  /** Local files are checked on one core, which leaves a server the others. */
  private List<Shard> mapAll(List<ShardFile> files) {
    return Parallel.map(files, folder.storage().isRemote() ? Parallel.CALLS : 1, this::map);
  }

  private Shard map(ShardFile file) {
    Shard shard = Shard.open(describe(file.file()), buffer(file.file(), file.bytes()));
    verifyChecksum(file.file(), shard.crc32c(), file.crc32c());
    return shard;
  }

  private void mapDictionary(ShardFile file) {
    dictionary = Dictionary.open(describe(file.file()), buffer(file.file(), file.bytes()));
    verifyChecksum(file.file(), dictionary.crc32c(), file.crc32c());
  }

  private void mapEvidence(ShardFile file) {
    evidence = WordEvidence.open(describe(file.file()), buffer(file.file(), file.bytes()));
    verifyChecksum(file.file(), evidence.crc32c(), file.crc32c());
  }

  private ByteBuffer buffer(String file, long bytes) {
    MappedFile mapping = folder.storage().map(folder.path(manifest.version(), file));
    mappings.add(mapping);
    verifySize(file, mapping.buffer().capacity(), bytes);
    return mapping.buffer();
  }

  private void verifySize(String file, long found, long expected) {
    if (found != expected) {
      throw DamageMessages.mismatch(describe(file), "size", found + " bytes", expected);
    }
  }

  private void verifyChecksum(String file, int found, int expected) {
    if (found != expected) {
      throw DamageMessages.mismatch(
          describe(file), "checksum", CheckedJson.hex(found), CheckedJson.hex(expected));
    }
  }

  private String describe(String file) {
    return folder.storage().describe(folder.path(manifest.version(), file));
  }

  private void unmap() {
    for (MappedFile mapping : mappings) {
      mapping.close();
    }
  }
}
