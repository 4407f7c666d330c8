package dev.prefixmill.cli;

import dev.prefixmill.inspect.StoreSummary;
import dev.prefixmill.store.Context;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.VersionState;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Wording;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The output of {@code inspect}, for people. Long lists are cut short. */
final class SurveyText {
  private static final int SHOWN = 20;
  private static final int VERSIONS_SHOWN = 3;

  private final StoreSummary survey;
  private final Instant now;
  private final PrintWriter out;

  SurveyText(StoreSummary survey, Instant now, PrintWriter out) {
    this.survey = survey;
    this.now = now;
    this.out = out;
  }

  void print() {
    base();
    overlay();
    rules();
    if (!survey.versions().isEmpty()) {
      out.println();
      out.println("Versions");
      for (Layer layer : Layer.values()) {
        versions(layer);
      }
    }
  }

  private void base() {
    Manifest base = survey.base();
    if (base == null) {
      row("Base", absent(Layer.BASE));
      return;
    }
    row("Base", base.version() + ", built " + ago(base.createdAt()));
    row("", size(base));
    row(
        "",
        ("match " + MatchKind.format(base.kinds()))
            + ("; near-duplicates " + base.nearDuplicates())
            + (base.folding().keepsAccents() ? "; accents kept" : ""));
    items("context", base.contexts().stream().skip(1).map(Context::name).toList());
  }

  private void overlay() {
    Manifest overlay = survey.overlay();
    if (overlay == null) {
      row("Overlay", absent(Layer.OVERLAY));
      return;
    }
    Instant end = overlay.expiresAt();
    boolean expired = overlay.isExpired(now.toEpochMilli());
    String life =
        end == null
            ? ""
            : expired
                ? ", expired " + ago(end)
                : ", expires in " + TimeText.roughly(Duration.between(now, end));
    row("Overlay", overlay.version() + ", built " + ago(overlay.createdAt()) + life);
    row("", size(overlay));
    List<StoreSummary.Trend> trends = survey.trends();
    if (expired || trends.isEmpty()) {
      return;
    }
    row("Trending", "    count    expected         lift");
    for (StoreSummary.Trend trend : trends.subList(0, Math.min(SHOWN, trends.size()))) {
      String figures =
          String.format(
              Locale.ROOT,
              "%,9.0f  %,10.2f  %,10.1fx  ",
              trend.count(),
              trend.expected(),
              trend.lift());
      String context = trend.context().isEmpty() ? "" : " (in " + trend.context() + ")";
      String blocked = survey.isBlocked(trend) ? " (blocked)" : "";
      row("", figures + SurfaceForm.clean(trend.text() + context) + blocked);
    }
    if (trends.size() > SHOWN) {
      row("", more(trends.size() - SHOWN));
    }
  }

  private void rules() {
    Rules rules = survey.rules();
    if (rules == null || rules.version() == null) {
      row("Rules", rules == null ? "cannot be read" : "none");
      return;
    }
    Instant created = rules.createdAt();
    row("Rules", rules.version() + (created == null ? "" : ", edited " + ago(created)));
    items("block", rules.blocks());
    items("pin", rules.pins());
  }

  /** All bases, since a rollback chooses among them; of the other layers, the latest. */
  private void versions(Layer layer) {
    int seen = 0;
    int hidden = 0;
    for (StoreSummary.Listed listed : survey.versions()) {
      if (listed.layer() != layer) {
        continue;
      }
      boolean notable = listed.damage() != null || listed.standing() == VersionState.LIVE;
      if (++seen > VERSIONS_SHOWN && layer != Layer.BASE && !notable) {
        hidden++;
        continue;
      }
      Manifest manifest = listed.manifest();
      String note = listed.damage() != null ? "DAMAGED" : manifest == null ? "" : size(manifest);
      row("  " + layer, String.format("%s  %-10s  %s", listed.version(), listed.standing(), note));
    }
    if (hidden > 0) {
      row("  " + layer, more(hidden));
    }
  }

  private String absent(Layer layer) {
    boolean live =
        survey.versions().stream()
            .anyMatch(listed -> listed.layer() == layer && listed.standing() == VersionState.LIVE);
    return live ? "cannot be read" : "none";
  }

  private void items(String noun, List<String> items) {
    if (!items.isEmpty()) {
      String shown =
          items.stream()
              .limit(SHOWN)
              .map(item -> "'" + SurfaceForm.clean(item) + "'")
              .collect(Collectors.joining(", "));
      String rest = items.size() > SHOWN ? " " + more(items.size() - SHOWN) : "";
      row("", Wording.count(items.size(), noun, noun + "s") + ": " + shown + rest);
    }
  }

  private void row(String label, String text) {
    out.println(String.format("%-10s%s", label, text).stripTrailing());
  }

  private String ago(Instant time) {
    return TimeText.roughly(Duration.between(time, now)) + " ago";
  }

  private static String more(int count) {
    return String.format(Locale.ROOT, "and %,d more (see --json)", count);
  }

  private static String size(Manifest manifest) {
    return "%s, %s in %s"
        .formatted(
            Wording.count(manifest.queries(), "query", "queries"),
            Wording.size(manifest.bytes()),
            Wording.count(manifest.shards().size(), "shard", "shards"));
  }
}
