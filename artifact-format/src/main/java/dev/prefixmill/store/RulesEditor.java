package dev.prefixmill.store;

import dev.prefixmill.error.Failure;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.SurfaceForm;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Edits the rules. Texts are compared after folding them as the live base does. An edit is atomic:
 * if one text is refused, nothing changes.
 */
public final class RulesEditor {
  private static final int MAX_BLOCKS = 200_000;
  private static final int MAX_PINS = 10_000;

  private final Store store;
  private final @Nullable Manifest base;
  private final Folding folding;
  private final boolean publishes;

  private RulesEditor(Store store, @Nullable Manifest base, boolean publishes) {
    this.store = store;
    this.base = base;
    this.folding = base == null ? Folding.WITHOUT_ACCENTS : base.folding();
    this.publishes = publishes;
  }

  /**
   * Reads the folding of the store's live base, and returns an editor that compares texts by it.
   */
  public static RulesEditor open(Store store) {
    return new RulesEditor(store, liveBase(store), true);
  }

  /** An editor that says what each edit would do, and writes nothing. */
  public RulesEditor dryRun() {
    return new RulesEditor(store, base, false);
  }

  public RulesChange block(List<Block> blocks) {
    List<Block> wanted = blocks.stream().map(RulesEditor::checked).toList();
    return edit(
        rules -> {
          long now = System.currentTimeMillis();
          Set<String> present = keys(rules.blocked(), this::key);
          Stream<Block> added = wanted.stream().filter(block -> present.add(key(block)));
          return new Rules(
              null, join(rules.blocked(), added.map(block -> block.madeAt(now))), rules.pinned());
        });
  }

  public RulesChange unblock(List<Block> blocks) {
    Set<String> unwanted =
        keys(blocks, block -> key(new Block(cleaned(block.text()), block.isItem(), "", 0)));
    return edit(
        rules -> new Rules(null, lacking(rules.blocked(), unwanted, this::key), rules.pinned()));
  }

  /** A pin takes the place of one with the same text and context, if the two differ otherwise. */
  public RulesChange pin(List<Pin> pins) {
    List<Pin> wanted = pins.stream().map(Pin::checked).toList();
    return edit(
        rules -> {
          List<Pin> all = new ArrayList<>(rules.pinned());
          List<String> places = new ArrayList<>(all.stream().map(this::place).toList());
          for (Pin pin : wanted) {
            int at = places.indexOf(place(pin));
            if (at < 0) {
              all.add(pin.with("", System.currentTimeMillis()));
              places.add(place(pin));
            } else if (!key(all.get(at)).equals(key(pin))) {
              all.set(at, pin.with(all.get(at).note(), System.currentTimeMillis()));
            }
          }
          return new Rules(null, rules.blocked(), all);
        });
  }

  /** Removes the pins with these texts from every context. */
  public RulesChange unpin(List<String> texts) {
    Set<String> unwanted = keys(texts, text -> folding.key(cleaned(text)));
    return edit(
        rules ->
            new Rules(
                null,
                rules.blocked(),
                lacking(rules.pinned(), unwanted, pin -> folding.key(pin.text()))));
  }

  /**
   * Makes the rules those of a file. What a command made after the file's time stays, because its
   * author cannot have meant to remove that.
   */
  public RulesChange apply(Rules file, Instant asOf) {
    Map<String, Block> blocks = new LinkedHashMap<>();
    Map<String, Pin> pins = new LinkedHashMap<>();
    file.blocked().stream()
        .map(RulesEditor::checked)
        .forEach(each -> blocks.putIfAbsent(key(each), each));
    file.pinned().stream().map(Pin::checked).forEach(each -> pins.putIfAbsent(key(each), each));
    long known = asOf.toEpochMilli();
    AtomicReference<Rules> kept = new AtomicReference<>(Rules.NONE);
    RulesChange change =
        edit(
            rules -> {
              Rules newer =
                  new Rules(
                      null,
                      lacking(rules.blocked(), blocks.keySet(), this::key).stream()
                          .filter(block -> block.madeAt() > known)
                          .toList(),
                      lacking(rules.pinned(), pins.keySet(), this::key).stream()
                          .filter(pin -> pin.madeAt() > known)
                          .toList());
              kept.set(newer);
              Rules next =
                  new Rules(
                      null,
                      join(List.copyOf(blocks.values()), newer.blocked().stream()),
                      withNewer(List.copyOf(pins.values()), newer.pinned()));
              return asOf(rules, known).equals(asOf(next, known)) ? rules : next;
            });
    return new RulesChange(
        change.after(),
        change.blocked(),
        change.unblocked(),
        change.pinned(),
        change.unpinned(),
        Objects.requireNonNull(kept.get()),
        change.differs());
  }

  /** Returns those of some blocks that are not among others, however they are spelled. */
  public List<Block> except(List<Block> blocks, List<Block> others) {
    return lacking(blocks, keys(others, this::key), this::key);
  }

  /** The same for the texts of pins. */
  public List<String> exceptPins(List<String> texts, List<Pin> others) {
    return lacking(texts, keys(others, pin -> folding.key(pin.text())), folding::key);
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

  /** Whether the live base can be read and has no list for a context. */
  public boolean lacksContext(String name) {
    return base != null && !base.hasContext(name);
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

  /** The same block with its text cleaned. It throws if that is too long or would block nothing. */
  public static Block checked(Block block) {
    String text = cleaned(block.text());
    if (block.isItem()
        ? text.isEmpty()
        : Blocklist.canonical(text, Folding.WITHOUT_ACCENTS) == null) {
      throw Failure.usage(
          "'"
              + text
              + "' would block nothing; give a word, a phrase, 'word*', '=a query' or an item's id");
    }
    return new Block(text, block.isItem(), block.note(), block.madeAt());
  }

  private static String cleaned(String raw) {
    String text = SurfaceForm.clean(raw);
    // A blocklist entry may have a wildcard at each end.
    if (text.codePointCount(0, text.length()) > SurfaceForm.MAX_CHARACTERS + 2) {
      throw Failure.usage(
          "a text is longer than any query ("
              + SurfaceForm.MAX_CHARACTERS
              + " characters); shorten it");
    }
    return text;
  }

  private RulesChange edit(UnaryOperator<Rules> edit) {
    AtomicReference<Rules> read = new AtomicReference<>(Rules.NONE);
    UnaryOperator<Rules> limited =
        rules -> {
          read.set(rules);
          Rules next = edit.apply(rules);
          limit(next.blocked().size(), MAX_BLOCKS, "blocks");
          limit(next.pinned().size(), MAX_PINS, "pins");
          return next;
        };
    Rules after = publishes ? store.editRules(limited) : limited.apply(store.rules());
    Rules before = Objects.requireNonNull(read.get());
    return new RulesChange(
        after,
        except(after.blocked(), before.blocked()),
        except(before.blocked(), after.blocked()),
        lacking(after.pinned(), keys(before.pinned(), this::key), this::key),
        lacking(before.pinned(), keys(after.pinned(), this::key), this::key),
        Rules.NONE,
        !after.blocked().equals(before.blocked()) || !after.pinned().equals(before.pinned()));
  }

  /** Each newer pin takes the place of those with its text and context, or else comes last. */
  private List<Pin> withNewer(List<Pin> pins, List<Pin> newer) {
    Map<String, Pin> byPlace =
        newer.stream().collect(Collectors.toMap(this::place, pin -> pin, (a, b) -> b));
    return Stream.concat(
            pins.stream().map(pin -> byPlace.getOrDefault(place(pin), pin)), newer.stream())
        .distinct()
        .toList();
  }

  /** The rules in the order of a store, without the times that a file of some age cannot mind. */
  private static Rules asOf(Rules rules, long known) {
    return new Rules(
        null,
        rules.blocked().stream()
            .sorted(Comparator.comparing(Block::isItem))
            .map(block -> block.madeAt() > known ? block : block.madeAt(0))
            .toList(),
        rules.pinned().stream()
            .map(pin -> pin.madeAt() > known ? pin : pin.with(pin.note(), 0))
            .toList());
  }

  private String key(Block block) {
    return block.isItem()
        ? "\t" + block.text().strip()
        : Objects.toString(Blocklist.canonical(block.text(), folding), "");
  }

  private String key(Pin pin) {
    return place(pin)
        + "\t"
        + pin.url()
        + "\t"
        + pin.when()
        + "\t"
        + pin.from()
        + "\t"
        + pin.until();
  }

  private String place(Pin pin) {
    return folding.key(pin.text()) + "\t" + pin.contextKey();
  }

  private static void limit(int size, int most, String noun) {
    if (size > most) {
      throw new Failure("a store holds at most " + most + " " + noun + "; remove some first");
    }
  }

  private static <T> Set<String> keys(List<T> rules, Function<T, String> key) {
    return rules.stream().map(key).collect(Collectors.toCollection(HashSet::new));
  }

  private static <T> List<T> lacking(List<T> rules, Set<String> keys, Function<T, String> key) {
    return rules.stream().filter(rule -> !keys.contains(key.apply(rule))).toList();
  }

  private static <T> List<T> join(List<T> first, Stream<T> then) {
    return Stream.concat(first.stream(), then).toList();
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
}
