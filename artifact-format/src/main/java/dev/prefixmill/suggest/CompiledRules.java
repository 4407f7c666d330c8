package dev.prefixmill.suggest;

import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Blocklist;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A moderator's blocks and pins, in the form in which a lookup applies them.
 *
 * @param blocks applies to every suggestion
 * @param overlayBlocks applies to trending suggestions only; it is the base's blocklist if the
 *     overlay was built under a different one, and otherwise empty
 * @param baseBlocks the base's blocklist, which composed texts must pass
 * @param byEntries every blocklist that was built, for the next index to reuse
 */
record CompiledRules(
    Blocklist blocks,
    Blocklist overlayBlocks,
    Blocklist baseBlocks,
    Pins pins,
    Map<List<String>, Blocklist> byEntries) {

  /**
   * Compiles the rules with the base's folding.
   *
   * @param reusable blocklists with the same folding and format, by their entries; a long one is
   *     slow to build
   */
  static CompiledRules compile(
      Rules rules, Version base, @Nullable Version overlay, Map<List<String>, Blocklist> reusable) {

    Map<List<String>, Blocklist> built = new HashMap<>();
    Function<List<String>, Blocklist> reuseOrBuild =
        entries -> {
          Blocklist existing = reusable.get(entries);
          return existing != null ? existing : base.manifest().blocklist(entries);
        };
    boolean overlayIsFiltered =
        overlay == null
            || Arrays.equals(
                base.attachment(Attachment.BLOCKLIST), overlay.attachment(Attachment.BLOCKLIST));
    // The base's own queries were filtered when it was compiled, but nothing else was.
    List<String> baseEntries =
        overlayIsFiltered && rules.pins().isEmpty() && base.phrases().isEmpty()
            ? List.of()
            : base.lines(Attachment.BLOCKLIST);

    Blocklist blocks = built.computeIfAbsent(rules.blocks(), reuseOrBuild);
    Blocklist baseBlocks = built.computeIfAbsent(baseEntries, reuseOrBuild);
    return new CompiledRules(
        blocks,
        overlayIsFiltered ? built.computeIfAbsent(List.of(), reuseOrBuild) : baseBlocks,
        baseBlocks,
        Pins.of(rules.pins(), base, key -> blocks.blocks(key) || baseBlocks.blocks(key)),
        built);
  }
}
