package dev.prefixmill.store;

import dev.prefixmill.error.Failure;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.PersonalData;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * The four edits that a moderator can make to the rules. Texts are compared as the live base folds
 * them. If one text of an edit is refused, nothing changes.
 */
public final class RulesEditor {
  private static final int MAX_BLOCKS = 200_000;
  private static final int MAX_PINS = 10_000;

  private final Store store;
  private final Folding folding;

  /**
   * What an edit did.
   *
   * @param rules those now live
   * @param unchanged the texts that already were as the edit wanted them
   */
  public record Outcome(Rules rules, List<String> changed, List<String> unchanged) {}

  public RulesEditor(Store store) {
    this.store = store;
    this.folding = liveFolding(store);
  }

  public Outcome block(List<String> entries) {
    Edit edit = new Edit(cleaned(entries), this::canonical);
    for (String entry : edit.texts) {
      if (canonical(entry).isEmpty()) {
        throw Failure.usage(
            "'" + entry + "' would block nothing; give a word, a phrase, 'word*' or '=a query'");
      }
    }
    return edit.outcome(
        store.editRules(rules -> rules.withBlocks(edit.add(rules.blocks(), MAX_BLOCKS, "blocks"))));
  }

  public Outcome unblock(List<String> entries) {
    Edit edit = new Edit(cleaned(entries), this::canonical);
    return edit.outcome(store.editRules(rules -> rules.withBlocks(edit.remove(rules.blocks()))));
  }

  public Outcome pin(List<String> texts) {
    Edit edit = new Edit(cleaned(texts), folding::key);
    for (String text : edit.texts) {
      if (!SurfaceForm.fits(text, folding.key(text))) {
        throw Failure.usage("a pin must have 1 to 200 visible characters; change '" + text + "'");
      }
      if (PersonalData.foundIn(text)) {
        throw new Failure(
            "'"
                + text
                + "' seems to hold an e-mail address, phone number or card number, which are never published; pin it without that");
      }
    }
    return edit.outcome(
        store.editRules(rules -> rules.withPins(edit.add(rules.pins(), MAX_PINS, "pins"))));
  }

  public Outcome unpin(List<String> texts) {
    Edit edit = new Edit(cleaned(texts), folding::key);
    return edit.outcome(store.editRules(rules -> rules.withPins(edit.remove(rules.pins()))));
  }

  /** Those of {@code texts} that a list of entries blocks. */
  public List<String> blockedAmong(List<String> texts, List<String> entries) {
    if (texts.isEmpty()) {
      return texts;
    }
    Blocklist blocklist = Blocklist.of(entries, folding);
    return texts.stream().filter(text -> blocklist.blocks(folding.key(text))).toList();
  }

  /** The list that the live base was compiled with, which hides pins too. For warnings only. */
  public List<String> compiledBlocks() {
    try {
      String base = store.current(Layer.BASE);
      byte[] list =
          base == null
              ? null
              : store.storage().read(Layer.BASE + "/" + base + "/" + Attachment.BLOCKLIST);
      return list == null ? List.of() : Utf8.string(list, 0, list.length).lines().toList();
    } catch (Failure damaged) {
      return List.of();
    }
  }

  private String canonical(String entry) {
    String canonical = Blocklist.canonical(entry, folding);
    return canonical == null ? "" : canonical;
  }

  private static List<String> cleaned(List<String> raw) {
    List<String> texts = raw.stream().map(SurfaceForm::clean).distinct().toList();
    for (String text : texts) {
      // An entry may have a sign at each end.
      if (text.codePointCount(0, text.length()) > SurfaceForm.MAX_CHARACTERS + 2) {
        throw Failure.usage(
            "a text is longer than any query ("
                + SurfaceForm.MAX_CHARACTERS
                + " characters); shorten it");
      }
    }
    return texts;
  }

  /** An urgent block must not wait for a damaged base to be mended. */
  private static Folding liveFolding(Store store) {
    try {
      String base = store.current(Layer.BASE);
      return base == null ? Folding.WITHOUT_ACCENTS : store.manifest(Layer.BASE, base).folding();
    } catch (Failure damaged) {
      return Folding.WITHOUT_ACCENTS;
    }
  }

  /** Adds texts to a list or takes them out, and notes which of them made a difference. */
  private static final class Edit {
    private final List<String> texts;
    private final UnaryOperator<String> identity;
    private final List<String> changed = new ArrayList<>();
    private final List<String> unchanged = new ArrayList<>();

    Edit(List<String> texts, UnaryOperator<String> identity) {
      this.texts = texts;
      this.identity = identity;
    }

    List<String> add(List<String> list, int most, String noun) {
      Set<String> present = identities(list);
      for (String text : texts) {
        (present.add(identity.apply(text)) ? changed : unchanged).add(text);
      }
      if (list.size() + changed.size() > most) {
        throw new Failure("a store holds at most " + most + " " + noun + "; remove some first");
      }
      List<String> result = new ArrayList<>(list);
      result.addAll(changed);
      return result;
    }

    List<String> remove(List<String> list) {
      Set<String> present = identities(list);
      for (String text : texts) {
        (present.contains(identity.apply(text)) ? changed : unchanged).add(text);
      }
      Set<String> unwanted = identities(changed);
      return list.stream().filter(text -> !unwanted.contains(identity.apply(text))).toList();
    }

    Outcome outcome(Rules rules) {
      return new Outcome(rules, changed, unchanged);
    }

    private Set<String> identities(List<String> list) {
      Set<String> identities = new HashSet<>();
      for (String text : list) {
        identities.add(identity.apply(text));
      }
      return identities;
    }
  }
}
