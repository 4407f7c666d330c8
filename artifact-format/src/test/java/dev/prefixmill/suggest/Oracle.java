package dev.prefixmill.suggest;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.shard.search.InputMatcher;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.store.Rules;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicateDetector;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The answer by brute force: test every entry, sort them all, and take from the top. */
final class Oracle {
  record Row(
      String key, String text, double weight, MatchKind kind, boolean trending, boolean pinned) {}

  private static final Folding FOLDING = Folding.WITHOUT_ACCENTS;

  private final Map<String, List<Entry>> base;
  private final Map<String, List<Entry>> overlay;
  private final Rules rules;
  private final Blocklist blocks;
  private final NearDuplicateDetector twins;
  private final InputMatcher typed = new InputMatcher();

  Oracle(
      Map<String, List<Entry>> base,
      Map<String, List<Entry>> overlay,
      Rules rules,
      NearDuplicatePolicy nearDuplicates) {
    this.base = base;
    this.overlay = overlay;
    this.rules = rules;
    blocks = Blocklist.of(rules.blocks(), FOLDING);
    twins = new NearDuplicateDetector(nearDuplicates);
  }

  static List<Row> rows(LookupResult a) {
    return IntStream.range(0, a.size())
        .mapToObj(
            i -> new Row(a.key(i), a.text(i), a.weight(i), a.match(i), a.trending(i), a.pinned(i)))
        .toList();
  }

  List<Row> answer(LookupRequest request) {
    List<Row> rows = new ArrayList<>();
    if (!typed.set(request.typed(), FOLDING)) {
      return rows;
    }
    String prefix = Utf8.string(typed.key(), 0, typed.length());
    for (String pin : rules.pins()) {
      String key = FOLDING.key(SurfaceForm.clean(pin));
      if (request.kinds().contains(MatchKind.PREFIX)
          && SurfaceForm.fits(SurfaceForm.clean(pin), key)
          && key.startsWith(prefix)) {
        double weight =
            base.get("").stream().filter(e -> e.key().equals(key)).mapToDouble(Entry::weight).sum();
        offer(
            rows,
            new Row(key, SurfaceForm.clean(pin), weight, MatchKind.PREFIX, false, true),
            request);
      }
    }
    for (MatchStage stage : MatchStage.values()) {
      if (stage.isAmong(request.kinds())
          && (!stage.isLastResort() || rows.isEmpty())
          && typed.prepare(stage)) {
        for (String context : List.of(request.context(), "")) {
          List<Row> matches = matches(overlay, context, stage, prefix);
          matches.addAll(matches(base, context, stage, prefix));
          matches.sort(
              Comparator.comparingDouble(Row::weight)
                  .reversed()
                  .thenComparing(Row::key, Utf8.ORDER));
          matches.forEach(row -> offer(rows, row, request));
        }
      }
    }
    return rows;
  }

  private List<Row> matches(
      Map<String, List<Entry>> layer, String context, MatchStage stage, String prefix) {
    List<Row> rows = new ArrayList<>();
    for (Entry entry : layer.getOrDefault(context, List.of())) {
      byte[] key = Utf8.bytes(entry.key());
      if (stage == MatchStage.PREFIX
          ? entry.key().startsWith(prefix)
          : typed.match(stage, key, 0, key.length) != InputMatcher.NO_MATCH) {
        rows.add(
            new Row(
                entry.key(), entry.text(), entry.weight(), stage.kind(), layer == overlay, false));
      }
    }
    return rows;
  }

  private void offer(List<Row> rows, Row row, LookupRequest request) {
    if (rows.size() < request.limit()
        && !blocks.blocks(row.key())
        && rows.stream()
            .noneMatch(
                above -> above.key().equals(row.key()) || (!row.pinned() && hides(above, row)))) {
      rows.add(row);
    }
  }

  /** Claims equal sketches for every pair, so that a sketch which misses a twin is found out. */
  private boolean hides(Row above, Row below) {
    byte[] both = Utf8.bytes(above.key() + below.key());
    int middle = Utf8.length(above.key());
    return twins.hides(
        both,
        0,
        middle,
        middle,
        both.length,
        true,
        NearDuplicateDetector.isFarAbove(above.weight(), below.weight()));
  }
}
