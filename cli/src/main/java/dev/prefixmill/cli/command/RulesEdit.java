package dev.prefixmill.cli.command;

import dev.prefixmill.cli.inspect.BlockImpact;
import dev.prefixmill.cli.output.ErrorOutput;
import dev.prefixmill.error.Failure;
import dev.prefixmill.job.privacy.CatalogCodes;
import dev.prefixmill.job.privacy.PrivateText;
import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.Block;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Pin;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.RulesChange;
import dev.prefixmill.store.RulesEditor;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.SurfaceForm;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;

/** One command's edit of the rules: the checks before it, and what is printed of it. */
final class RulesEdit {
  final RulesEditor editor;
  private final Store store;
  private final boolean dryRun;
  private final PrintWriter out;
  private final PrintWriter err;

  RulesEdit(CommandSpec command, Store store, boolean dryRun) {
    this.store = store;
    this.dryRun = dryRun;
    editor = dryRun ? RulesEditor.open(store).dryRun() : RulesEditor.open(store);
    out = command.commandLine().getOut();
    err = command.commandLine().getErr();
  }

  void refusePrivateTexts(List<Pin> pins) {
    try {
      CatalogCodes codes =
          pins.isEmpty() ? null : CatalogCodes.fromBytes(editor.attachment(Attachment.CODES));
      for (int i = 0; codes != null && i < pins.size(); i++) {
        String text = SurfaceForm.clean(pins.get(i).text());
        PrivateText found = codes.privateIn(text, Folding.WITHOUT_ACCENTS.key(text));
        if (found != null) {
          throw new Failure(
              "pinned text %d seems to hold %s, which is never published; pin it without that"
                  .formatted(i + 1, found.description()));
        }
      }
    } catch (NoClassDefFoundError serverJar) {
      ErrorOutput.warning(
          err, "the server's jar cannot check a pin for personal data; bin/prefixmill does.");
    }
  }

  void report(RulesChange change) {
    print("Unblocked ", "Would unblock ", change.unblocked());
    print("Blocked ", "Would block ", change.blocked());
    print("Unpinned ", "Would unpin ", change.unpinned());
    print("Pinned ", "Would pin ", change.pinned());
    if (change.differs() && !dryRun) {
      out.println("Published rules " + change.after().version());
    }
    warn(
        Stream.concat(change.kept().blocked().stream(), change.kept().pinned().stream()).toList(),
        "stays, because that rule is newer than the file; add it to the file, or remove it by command");
    warnOfHiddenPins(change);
    if (!change.blocked().isEmpty()) {
      reportImpact(change.blocked());
    }
  }

  /** No rule can show a text that the base was compiled to hide. */
  void warnIfOnBlocklist(List<String> texts) {
    warn(
        quoted(editor.onCompiledBlocklist(texts)),
        "is on the base's blocklist; compile without that entry to show it");
  }

  void warn(List<?> subjects, String predicate) {
    subjects.forEach(subject -> ErrorOutput.warning(err, subject + " " + predicate + "."));
  }

  static List<String> quoted(List<String> texts) {
    return texts.stream().map(text -> "'" + text + "'").toList();
  }

  private void warnOfHiddenPins(RulesChange change) {
    List<String> pinned = change.pinned().stream().map(Pin::text).toList();
    List<String> earlier = editor.exceptPins(change.after().pins(), change.pinned());
    warn(
        quoted(editor.blockedAmong(earlier, new Rules(null, change.blocked(), List.of()).blocks())),
        "is pinned, but a block beats a pin");
    warn(
        quoted(editor.blockedAmong(pinned, change.after().blocks())),
        "will not be shown until it is unblocked");
    warnIfOnBlocklist(pinned);
    warn(
        change.pinned().stream().filter(pin -> pin.url().startsWith("www.")).toList(),
        "has a relative URL; put https:// before it if it names a host");
    warn(
        change.pinned().stream()
            .filter(pin -> pin.until() != null && pin.until().isBefore(Instant.now()))
            .toList(),
        "has already ended");
    warn(
        change.pinned().stream().filter(pin -> editor.lacksContext(pin.context())).toList(),
        "names a context that the base has no list for; it is shown to requests that give that name");
  }

  /** This comes last, because a block is urgent and a large base takes a while to read. */
  private void reportImpact(List<Block> blocks) {
    try (Version base = store.openCurrent(Layer.BASE);
        Version overlay = store.openCurrent(Layer.OVERLAY)) {
      if (base != null) {
        BlockImpact impact = new BlockImpact(base, overlay, new Rules(null, blocks, List.of()));
        impact.describe(dryRun ? "would hide" : "hides").forEach(out::println);
        warn(quoted(impact.unknownItems()), "is not the id of any item in the live base");
      }
    } catch (Failure damage) {
      ErrorOutput.warning(
          err,
          (dryRun ? "what the block would hide" : "the block is live, but what it hides")
              + " is not known, as "
              + damage.getMessage());
    }
  }

  private void print(String done, String tried, List<?> rules) {
    rules.forEach(rule -> out.println(SurfaceForm.clean((dryRun ? tried : done) + rule)));
  }
}
