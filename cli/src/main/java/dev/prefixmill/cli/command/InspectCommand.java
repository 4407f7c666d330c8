package dev.prefixmill.cli.command;

import dev.prefixmill.cli.inspect.ChangedUrls;
import dev.prefixmill.cli.inspect.HotPrefixes;
import dev.prefixmill.cli.inspect.StoreSummary;
import dev.prefixmill.cli.inspect.SuggestUrls;
import dev.prefixmill.cli.output.CsvCell;
import dev.prefixmill.cli.output.ErrorOutput;
import dev.prefixmill.cli.output.StoreSummaryJson;
import dev.prefixmill.cli.output.StoreSummaryText;
import dev.prefixmill.error.Failure;
import dev.prefixmill.json.Json;
import dev.prefixmill.shard.Weights;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.store.VersionState;
import dev.prefixmill.suggest.query.LookupRequest;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "inspect",
    description = "Describe a store: its versions, trends and rules.",
    customSynopsis = "prefixmill inspect --store=DIR [OPTION...]",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = {
      "  prefixmill inspect --store store --verify",
      "  prefixmill inspect --store store --hot-prefixes 1000"
    })
final class InspectCommand implements Callable<Integer> {
  private static final int MAX_PREFIXES = 1_000_000;

  @Spec CommandSpec spec;

  @Mixin StoreOption storeOption;

  @Option(names = "--json", description = "Describe it as JSON, with nothing left out.")
  boolean json;

  @Option(
      names = "--verify",
      description = "Read every byte of every version, and fail if a live one is damaged.")
  boolean verify;

  @Option(names = "--dump", description = "Print each query of the base, a tab and its score.")
  boolean dump;

  @Option(
      names = "--csv",
      description = "Like --dump, but as CSV in which no cell can run as a spreadsheet's formula.")
  boolean csv;

  @Option(
      names = "--hot-prefixes",
      paramLabel = "N",
      description = "Print the URLs of the N heaviest prefixes, to warm a cache.")
  @Nullable Integer hotPrefixes;

  @Option(
      names = "--changed",
      arity = "0..1",
      fallbackValue = "",
      paramLabel = "overlay|rules",
      description =
          "Print the URLs whose answers the latest overlay or rules changed (both by default), to purge a cache.")
  @Nullable String changed;

  @Option(
      names = "--limit",
      paramLabel = "N",
      description = "The rows that your box asks for, in those URLs. Default: 10.")
  int limit = SuggestUrls.USUAL_LIMIT;

  @Override
  public Integer call() {
    long lists =
        Stream.of(dump || csv, hotPrefixes != null, changed != null).filter(on -> on).count();
    if (lists + (json || verify ? 1 : 0) > 1) {
      throw Failure.usage(
          "--dump, --csv, --hot-prefixes and --changed each print a plain list; give one alone, without --json or --verify");
    }
    if (hotPrefixes != null && (hotPrefixes < 1 || hotPrefixes > MAX_PREFIXES)) {
      throw Failure.usage("--hot-prefixes must be from 1 to " + MAX_PREFIXES);
    }
    if (limit < 1 || limit > LookupRequest.MAX_LIMIT) {
      throw Failure.usage("--limit must be from 1 to " + LookupRequest.MAX_LIMIT);
    }
    Store store = storeOption.existing();
    if (lists == 0) {
      return describe(store);
    }
    try (Version base = store.openCurrent(Layer.BASE)) {
      if (base == null) {
        throw new Failure(store + " has no base yet; publish one with 'prefixmill compile'");
      }
      list(store, base);
    }
    return ExitCodes.OK;
  }

  private int describe(Store store) {
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    StoreSummary summary = StoreSummary.read(store, verify);
    if (json) {
      out.println(Json.pretty(StoreSummaryJson.of(summary, Instant.now())));
    } else {
      new StoreSummaryText(summary, Instant.now(), out).print();
      if (verify && summary.problems().isEmpty()) {
        out.println();
        out.println("Verified: nothing that is live is damaged.");
      }
    }
    for (StoreSummary.VersionSummary entry : summary.versions()) {
      if (entry.damage() != null && entry.state() != VersionState.LIVE) {
        ErrorOutput.error(err, "in a version that is not live, " + entry.damage());
      }
    }
    summary.problems().forEach(problem -> ErrorOutput.error(err, problem));
    return summary.problems().isEmpty() ? ExitCodes.OK : ExitCodes.FAILED;
  }

  /** Prints without println, which would flush each of what may be millions of lines. */
  private void list(Store store, Version base) {
    PrintWriter out = spec.commandLine().getOut();
    if (hotPrefixes != null) {
      for (String typed : HotPrefixes.of(base, hotPrefixes)) {
        out.print(SuggestUrls.suggest(typed, limit, "") + "\n");
      }
    } else if (changed != null) {
      for (String url :
          ChangedUrls.urls(store, base, layers(changed), limit, System.currentTimeMillis())) {
        out.print(url + "\n");
      }
    } else if (csv) {
      out.print("query,score\n");
      base.forEach(
          "", entry -> out.print(CsvCell.text(entry.text()) + "," + score(entry.weight()) + "\n"));
    } else {
      base.forEach("", entry -> out.print(entry.text() + "\t" + score(entry.weight()) + "\n"));
    }
  }

  private static Set<Layer> layers(String name) {
    return switch (name) {
      case "" -> Set.of(Layer.OVERLAY, Layer.RULES);
      case "overlay" -> Set.of(Layer.OVERLAY);
      case "rules" -> Set.of(Layer.RULES);
      default -> throw Failure.usage("--changed takes overlay or rules, not '" + name + "'");
    };
  }

  private static String score(double weight) {
    return BigDecimal.valueOf(Math.round(Weights.score(weight) * 1e4), 4).toPlainString();
  }
}
