package dev.prefixmill.suggest.index;

import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Homographs;
import dev.prefixmill.text.spelling.Tokens;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A moderator's blocks and pins, in the form in which a lookup applies them.
 *
 * @param blocks applies to every suggestion
 * @param overlayBlocks applies to trending suggestions only; it is the base's blocklist if the
 *     overlay was built under a different one, and otherwise empty
 * @param baseBlocks the base's blocklist, which composed texts must pass
 * @param twins as {@link #twinsOf} gives them, which composed texts must pass too
 * @param entries what {@code blocks} was built from
 * @param baseFile what {@code baseBlocks} was built from; null if that is empty
 */
public record CompiledRules(
    Blocklist blocks,
    Blocklist overlayBlocks,
    Blocklist baseBlocks,
    Blocklist twins,
    Set<String> blockedItems,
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
   * For each entry that blocks one query, an entry for that query without its punctuation. A phrase
   * has none, so "$5 deals" would otherwise be composed in the place of "$5 deals!".
   */
  public static List<String> twinsOf(List<String> entries) {
    return entries.stream()
        .filter(entry -> entry.startsWith("="))
        .flatMap(
            entry ->
                Stream.of("=" + withoutPunctuation(entry.substring(1)))
                    .filter(twin -> !twin.equals(entry)))
        .toList();
  }

  /** Whether a composed text is a blocked query but for its punctuation. */
  public boolean blocksTwinOf(String key) {
    if (blocks.isEmpty()) {
      return false;
    }
    String bare = withoutPunctuation(key);
    return twins.blocks(bare) || (!bare.equals(key) && blocks.blocks(bare));
  }

  private static String withoutPunctuation(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) != ' ' && !Character.isLetterOrDigit(text.charAt(i))) {
        return Stream.of(Tokens.words(text))
            .filter(word -> !word.isEmpty())
            .collect(Collectors.joining(" "));
      }
    }
    return text;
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
        overlayIsFiltered && rules.pinned().isEmpty() && base.phrases().isEmpty() ? null : listed;

    List<String> entries = rules.blocks();
    CompiledRules same = previous != null && previous.entries.equals(entries) ? previous : null;
    Blocklist blocks = same != null ? same.blocks : manifest.blocklist(entries);
    Blocklist baseBlocks =
        previous != null && Objects.equals(previous.baseFile, needed)
            ? previous.baseBlocks
            : manifest.blocklist(needed == null ? Stream.empty() : base.streamLines(needed.file()));
    return new CompiledRules(
        blocks,
        overlayIsFiltered ? manifest.blocklist(List.of()) : baseBlocks,
        baseBlocks,
        same != null ? same.twins : manifest.blocklist(twinsOf(entries)),
        Set.copyOf(rules.blockedItems()),
        new Pins(rules.pinned(), base, key -> blocks.blocks(key) || baseBlocks.blocks(key)),
        entries,
        needed);
  }
}
