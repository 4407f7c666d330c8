package dev.prefixmill.job.publish;

import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Wording;
import dev.prefixmill.text.safety.Allowlist;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a server with the advised heap can hold a base's lists. It builds them to find out,
 * since folding and shared beginnings make the size of their files a poor guide.
 */
final class ListMemory {
  /** A heap of 256 MB has room for this twice, as a swap needs, and for the rest of a server. */
  private static final long MAX_BYTES = 80_000_000;

  private ListMemory() {}

  /** Says by how much the lists are too large, or returns null if they fit. */
  static @Nullable String excess(Version base) {
    Manifest manifest = base.manifest();
    long allowed =
        Allowlist.of(base.streamLines(Attachment.ALLOWLIST), manifest.folding()).heapBytes();
    // The offensive list has a copy of the allowlist.
    long bytes =
        manifest.blocklist(base.streamLines(Attachment.BLOCKLIST)).heapBytes()
            + (manifest.supplement().hidesOffensive() ? 2 : 1) * allowed;
    return bytes <= MAX_BYTES
        ? null
        : "its blocklist and allowlist take %s of a server's heap, and one of 256 MB has room for %s"
            .formatted(Wording.size(bytes), Wording.size(MAX_BYTES));
  }
}
