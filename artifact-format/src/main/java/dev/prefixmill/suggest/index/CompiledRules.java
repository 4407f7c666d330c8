package dev.prefixmill.suggest.index;

import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Homographs;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A moderator's blocks and pins, in the form in which a lookup applies them.
 *
 * @param blocks applies to every suggestion
 * @param overlayBlocks applies to trending suggestions only; it is the base's blocklist if the
 *     overlay was built under a different one, and otherwise empty
 * @param baseBlocks the base's blocklist, which composed texts must pass
 * @param entries what {@code blocks} was built from
 * @param baseFile what {@code baseBlocks} was built from; null if that is empty
 */
public record CompiledRules(
    Blocklist blocks,
    Blocklist overlayBlocks,
    Blocklist baseBlocks,
    Pins pins,
    List<String> entries,
    @Nullable Attachment baseFile) {
  /**
   * As {@link Blocklist#blockedPrefix}, by the lists that apply to a query of the base or a trend.
   */
  public int blockedPrefix(byte[] key, int from, int end, boolean trending) {
    int to = Homographs.plainEnd(key, from, end);
    int prefix = blocks.blockedPrefix(key, from, to);
    return prefix < 0 && trending ? overlayBlocks.blockedPrefix(key, from, to) : prefix;
  }

  /**
   * Compiles the rules with the base's folding.
   *
   * @param previous rules with the same folding and format, whose unchanged blocklists are reused;
   *     a long one is slow to build
   */
  static CompiledRules compile(
      Rules rules, Version base, @Nullable Version overlay, @Nullable CompiledRules previous) {
    Manifest manifest = base.manifest();
    Attachment listed = manifest.attachment(Attachment.BLOCKLIST);
    boolean overlayIsFiltered =
        overlay == null
            || Objects.equals(listed, overlay.manifest().attachment(Attachment.BLOCKLIST));
    // The base's own queries were filtered when it was compiled, but nothing else was.
    Attachment needed =
        overlayIsFiltered && rules.pins().isEmpty() && base.phrases().isEmpty() ? null : listed;

    Blocklist blocks =
        previous != null && previous.entries.equals(rules.blocks())
            ? previous.blocks
            : manifest.blocklist(rules.blocks());
    Blocklist baseBlocks =
        previous != null && Objects.equals(previous.baseFile, needed)
            ? previous.baseBlocks
            : manifest.blocklist(needed == null ? Stream.empty() : base.streamLines(needed.file()));
    return new CompiledRules(
        blocks,
        overlayIsFiltered ? manifest.blocklist(List.of()) : baseBlocks,
        baseBlocks,
        Pins.of(rules.pins(), base, key -> blocks.blocks(key) || baseBlocks.blocks(key)),
        rules.blocks(),
        needed);
  }
}
