package dev.prefixmill.store;

import dev.prefixmill.error.Failure;
import dev.prefixmill.shard.Entry;
import dev.prefixmill.shard.Shard;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A base or an overlay, mapped and checked. It starts with one reference, and is unmapped when the
 * last is closed; its shards must not be read after that.
 */
public final class Version implements AutoCloseable {
  private final LayerFolder folder;
  private final Manifest manifest;
  private final List<MappedFile> mappings = new ArrayList<>();
  private final List<Shard> shards;
  private final ShardRange range;

  /** Held in memory, since the folder may be pruned while the version is in use. */
  private final Map<String, byte[]> attachments = new HashMap<>();

  private final AtomicInteger references = new AtomicInteger(1);

  Version(LayerFolder folder, Manifest manifest, ShardRange range) {
    this.range = range;
    this.folder = folder;
    this.manifest = manifest;
    checkFolding();
    for (Attachment attachment : manifest.attachments()) {
      attachments.put(attachment.file(), read(attachment));
    }
    List<Shard> opened = new ArrayList<>();
    try {
      for (ShardFile file : range.of(manifest)) {
        opened.add(map(file));
      }
    } catch (RuntimeException | Error e) {
      unmap();
      throw e;
    }
    shards = List.copyOf(opened);
  }

  public Manifest manifest() {
    return manifest;
  }

  /** In the order of {@link #shardFiles}. */
  public List<Shard> shards() {
    return shards;
  }

  /** The shards that are mapped: all of the manifest's, unless the store holds only some. */
  public List<ShardFile> shardFiles() {
    return range.of(manifest);
  }

  public boolean isWhole() {
    return shards.size() == manifest.shards().size();
  }

  /** Looks in the shards that are mapped. */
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
    byte[] content = attachments.get(file);
    return content == null ? null : content.clone();
  }

  /** The lines of a text attachment; none if the version does not have it. */
  public List<String> lines(String file) {
    byte[] content = attachments.get(file);
    return content == null ? List.of() : Utf8.string(content, 0, content.length).lines().toList();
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

  /** Decodes everything, where opening only compares checksums. */
  void verify() {
    for (Shard shard : shards) {
      shard.verify();
    }
  }

  private void checkFolding() {
    String ours = manifest.folding().fingerprint();
    if (!ours.equals(manifest.fingerprint())) {
      throw new Failure(
          describe(ManifestEnvelope.FILE)
              + (" was built with the text folding " + SurfaceForm.clean(manifest.fingerprint()))
              + (", but this process has " + ours)
              + "; build and serve with the same Prefixmill and ICU4J");
    }
  }

  private byte[] read(Attachment attachment) {
    byte[] content = folder.storage().read(folder.path(manifest.version(), attachment.file()));
    if (content == null) {
      throw DamageMessages.missing(describe(attachment.file()));
    }
    checkSize(attachment.file(), content.length, attachment.bytes());
    checkSum(attachment.file(), CheckedJson.crc32c(content, content.length), attachment.crc32c());
    return content;
  }

  private Shard map(ShardFile file) {
    MappedFile mapping = folder.storage().map(folder.path(manifest.version(), file.file()));
    mappings.add(mapping);
    checkSize(file.file(), mapping.buffer().capacity(), file.bytes());
    Shard shard = Shard.open(describe(file.file()), mapping.buffer());
    checkSum(file.file(), shard.crc32c(), file.crc32c());
    return shard;
  }

  private void checkSize(String file, long found, long expected) {
    if (found != expected) {
      throw DamageMessages.mismatch(describe(file), "size", found + " bytes", expected);
    }
  }

  private void checkSum(String file, int found, int expected) {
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
