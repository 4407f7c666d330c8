package dev.prefixmill.store;

import dev.prefixmill.error.Failure;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.SurfaceForm;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Blocks, unblocks, pins and unpins texts. Texts are compared after folding them as the live base
 * does. An edit is atomic: if one text is refused, nothing changes.
 */
public final class RulesEditor {
  private static final int MAX_BLOCKS = 200_000;
  private static final int MAX_PINS = 10_000;

  private final Store store;
  private final @Nullable Manifest base;
  private final Folding folding;

  /**
   * What an edit did.
   *
   * @param rules the rules that are live after the edit
   * @param unchanged the texts that were already in the requested state
   */
  public record EditResult(Rules rules, List<String> changed, List<String> unchanged) {}

  private RulesEditor(Store store, @Nullable Manifest base) {
    this.store = store;
    this.base = base;
    this.folding = base == null ? Folding.WITHOUT_ACCENTS : base.folding();
  }

  /**
   * Reads the folding of the store's live base, and returns an editor that compares texts by it.
   */
  public static RulesEditor open(Store store) {
    return new RulesEditor(store, liveBase(store));
  }

  public EditResult block(List<String> entries) {
    Edit edit = new Edit(cleaned(entries), this::canonical);
    for (String entry : edit.texts) {
      if (canonical(entry).isEmpty()) {
        throw Failure.usage(
            "'" + entry + "' would block nothing; give a word, a phrase, 'word*' or '=a query'");
      }
    }
    return edit.result(
        store.editRules(rules -> rules.withBlocks(edit.add(rules.blocks(), MAX_BLOCKS, "blocks"))));
  }

  public EditResult unblock(List<String> entries) {
    Edit edit = new Edit(cleaned(entries), this::canonical);
    return edit.result(store.editRules(rules -> rules.withBlocks(edit.remove(rules.blocks()))));
  }

  public EditResult pin(List<String> texts) {
    Edit edit = new Edit(cleaned(texts), folding::key);
    for (String text : edit.texts) {
      if (!SurfaceForm.fits(text, folding.key(text))) {
        throw Failure.usage("a pin must have 1 to 200 visible characters; change '" + text + "'");
      }
    }
    return edit.result(
        store.editRules(rules -> rules.withPins(edit.add(rules.pins(), MAX_PINS, "pins"))));
  }

  public EditResult unpin(List<String> texts) {
    Edit edit = new Edit(cleaned(texts), folding::key);
    return edit.result(store.editRules(rules -> rules.withPins(edit.remove(rules.pins()))));
  }

  /** Returns the texts that a list of blocklist entries would block. */
  public List<String> blockedAmong(List<String> texts, List<String> entries) {
    return blockedAmong(texts, entries.stream());
  }

  private List<String> blockedAmong(List<String> texts, Stream<String> entries) {
    if (texts.isEmpty()) {
      return texts;
    }
    Blocklist blocklist = base == null ? Blocklist.of(entries, folding) : base.blocklist(entries);
    return texts.stream().filter(text -> blocklist.blocks(folding.key(text))).toList();
  }

  /**
   * Returns the texts that are on the blocklist of the live base, which also hides pins. It is used
   * only for warnings, so a damaged base gives an empty list.
   */
  public List<String> onCompiledBlocklist(List<String> texts) {
    byte[] list = attachment(Attachment.BLOCKLIST);
    return list == null ? List.of() : blockedAmong(texts, AttachedLines.of(ByteBuffer.wrap(list)));
  }

  /** An attachment of the live base; null if it has none, or if it cannot be read. */
  public byte @Nullable [] attachment(String file) {
    try {
      return base == null
          ? null
          : store.storage().read(Layer.BASE + "/" + base.version() + "/" + file);
    } catch (Failure damaged) {
      return null;
    }
  }

  private String canonical(String entry) {
    String canonical = Blocklist.canonical(entry, folding);
    return canonical == null ? "" : canonical;
  }

  private static List<String> cleaned(List<String> raw) {
    List<String> texts = raw.stream().map(SurfaceForm::clean).distinct().toList();
    for (String text : texts) {
      // A blocklist entry may have a wildcard at each end.
      if (text.codePointCount(0, text.length()) > SurfaceForm.MAX_CHARACTERS + 2) {
        throw Failure.usage(
            "a text is longer than any query ("
                + SurfaceForm.MAX_CHARACTERS
                + " characters); shorten it");
      }
    }
    return texts;
  }

  /** Null also for a damaged base, which must not delay an urgent block. */
  private static @Nullable Manifest liveBase(Store store) {
    try {
      String version = store.current(Layer.BASE);
      return version == null ? null : store.manifest(Layer.BASE, version);
    } catch (Failure damaged) {
      return null;
    }
  }

  /** Adds texts to a list or removes them, and records which of them changed the list. */
  private static final class Edit {
    private final List<String> texts;
    private final UnaryOperator<String> normalizer;
    private final List<String> changed = new ArrayList<>();
    private final List<String> unchanged = new ArrayList<>();

    Edit(List<String> texts, UnaryOperator<String> normalizer) {
      this.texts = texts;
      this.normalizer = normalizer;
    }

    List<String> add(List<String> list, int max, String noun) {
      Set<String> present = normalized(list);
      for (String text : texts) {
        (present.add(normalizer.apply(text)) ? changed : unchanged).add(text);
      }
      if (list.size() + changed.size() > max) {
        throw new Failure("a store holds at most " + max + " " + noun + "; remove some first");
      }
      List<String> result = new ArrayList<>(list);
      result.addAll(changed);
      return result;
    }

    List<String> remove(List<String> list) {
      Set<String> present = normalized(list);
      for (String text : texts) {
        (present.contains(normalizer.apply(text)) ? changed : unchanged).add(text);
      }
      Set<String> unwanted = normalized(changed);
      return list.stream().filter(text -> !unwanted.contains(normalizer.apply(text))).toList();
    }

    EditResult result(Rules rules) {
      return new EditResult(rules, changed, unchanged);
    }

    private Set<String> normalized(List<String> list) {
      Set<String> normalized = new HashSet<>();
      for (String text : list) {
        normalized.add(normalizer.apply(text));
      }
      return normalized;
    }
  }
}
