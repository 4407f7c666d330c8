package dev.prefixmill.cli.output;

import dev.prefixmill.cli.inspect.StoreSummary;
import dev.prefixmill.store.BaseSettings;
import dev.prefixmill.store.Head;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.VersionState;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Wording;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The output of {@code inspect}, for people. Long lists are cut short. */
public final class StoreSummaryText {
  private static final int SHOWN = 20;
  private static final int VERSIONS_SHOWN = 3;

  private final StoreSummary summary;
  private final Instant now;
  private final PrintWriter out;

  public StoreSummaryText(StoreSummary summary, Instant now, PrintWriter out) {
    this.summary = summary;
    this.now = now;
    this.out = out;
  }

  public void print() {
    base();
    overlay();
    rules();
    if (!summary.versions().isEmpty()) {
      out.println();
      out.println("Versions");
      for (Layer layer : Layer.values()) {
        versions(layer);
      }
    }
  }

  private void base() {
    Manifest base = summary.base();
    if (base == null) {
      row("Base", absent(Layer.BASE));
      return;
    }
    row("Base", base.version() + ", built " + ago(base.createdAt()));
    row("", size(base));
    Head head = base.supplement().head();
    if (head != null && head.floor() > 0) {
      row(
          "",
          "the heaviest "
              + Wording.count(head.file().queries(), "query is", "queries are")
              + " found in every way, and the rest by prefix (--head)");
    }
    BaseSettings.of(base)
        .forEach(
            (name, value) ->
                row(
                    "",
                    SurfaceForm.clean("--" + name + (value.equals("true") ? "" : " " + value))));
    items(
        "context",
        base.contexts().stream().skip(1).map(context -> "'" + context.name() + "'").toList());
  }

  private void overlay() {
    Manifest overlay = summary.overlay();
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
                : ", expires in " + roughly(Duration.between(now, end));
    row("Overlay", overlay.version() + ", built " + ago(overlay.createdAt()) + life);
    row("", size(overlay));
    List<StoreSummary.TrendSummary> trends = summary.trends();
    if (expired || trends.isEmpty()) {
      return;
    }
    row("Trending", "    count    expected         lift");
    for (StoreSummary.TrendSummary trend : trends.subList(0, Math.min(SHOWN, trends.size()))) {
      String figures =
          String.format(
              Locale.ROOT,
              "%,9.0f  %,10.2f  %,10.1fx  ",
              trend.count(),
              trend.expected(),
              trend.lift());
      String context = trend.context().isEmpty() ? "" : " (in " + trend.context() + ")";
      String blocked = summary.isBlocked(trend) ? " (blocked)" : "";
      row("", figures + SurfaceForm.clean(trend.text() + context) + blocked);
    }
    if (trends.size() > SHOWN) {
      row("", more(trends.size() - SHOWN));
    }
  }

  private void rules() {
    Rules rules = summary.rules();
    if (rules == null || rules.version() == null) {
      row("Rules", rules == null ? "cannot be read" : "none");
      return;
    }
    Instant created = rules.createdAt();
    row("Rules", rules.version() + (created == null ? "" : ", edited " + ago(created)));
    items("block", rules.blocked());
    items("pin", rules.pinned());
  }

  /**
   * Lists every base, since a rollback chooses among them, but only the latest overlays and rules.
   */
  private void versions(Layer layer) {
    int seen = 0;
    int hidden = 0;
    for (StoreSummary.VersionSummary entry : summary.versions()) {
      if (entry.layer() != layer) {
        continue;
      }
      boolean notable = entry.damage() != null || entry.state() == VersionState.LIVE;
      if (++seen > VERSIONS_SHOWN && layer != Layer.BASE && !notable) {
        hidden++;
        continue;
      }
      Manifest manifest = entry.manifest();
      String note = entry.damage() != null ? "DAMAGED" : manifest == null ? "" : size(manifest);
      row("  " + layer, String.format("%s  %-10s  %s", entry.version(), entry.state(), note));
    }
    if (hidden > 0) {
      row("  " + layer, more(hidden));
    }
  }

  private String absent(Layer layer) {
    boolean live =
        summary.versions().stream()
            .anyMatch(entry -> entry.layer() == layer && entry.state() == VersionState.LIVE);
    return live ? "cannot be read" : "none";
  }

  private void items(String noun, List<?> items) {
    if (!items.isEmpty()) {
      String shown =
          items.stream()
              .limit(SHOWN)
              .map(item -> SurfaceForm.clean(item.toString()))
              .collect(Collectors.joining(", "));
      String rest = items.size() > SHOWN ? " " + more(items.size() - SHOWN) : "";
      row("", Wording.count(items.size(), noun, noun + "s") + ": " + shown + rest);
    }
  }

  private void row(String label, String text) {
    out.println(String.format("%-10s%s", label, text).stripTrailing());
  }

  private String ago(Instant time) {
    return roughly(Duration.between(time, now)) + " ago";
  }

  /** Formats a duration in its two largest units, such as {@code 3h 20m}. */
  private static String roughly(Duration duration) {
    long[] amounts = {
      duration.toDays(), duration.toHoursPart(), duration.toMinutesPart(), duration.toSecondsPart()
    };
    String units = "dhms";
    for (int i = 0; i < amounts.length - 1; i++) {
      if (amounts[i] > 0) {
        String largest = amounts[i] + units.substring(i, i + 1);
        return amounts[i + 1] == 0 ? largest : largest + " " + amounts[i + 1] + units.charAt(i + 1);
      }
    }
    return Math.max(0, duration.toSeconds()) + "s";
  }

  private static String more(int count) {
    return String.format(Locale.ROOT, "and %,d more (see --json)", count);
  }

  private static String size(Manifest manifest) {
    return "%s, %s in %s%s"
        .formatted(
            Wording.count(manifest.queries(), "query", "queries"),
            Wording.size(manifest.bytes()),
            Wording.count(manifest.shards().size(), "shard", "shards"),
            manifest.supplement().describe());
  }
}
