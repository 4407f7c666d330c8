package dev.prefixmill.cli.command;

import dev.prefixmill.cli.output.ErrorOutput;
import dev.prefixmill.cli.output.QueryExplanation;
import dev.prefixmill.cli.output.SuggestionPrinter;
import dev.prefixmill.error.Failure;
import dev.prefixmill.json.Json;
import dev.prefixmill.shard.search.Links;
import dev.prefixmill.store.Layer;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.live.IndexLease;
import dev.prefixmill.suggest.live.LiveIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.suggest.source.ItemMatch;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.SurfaceForm;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "query",
    description = "Print the suggestions that the server would give, one a line.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = {
      "  prefixmill query --store store gar",
      "  prefixmill query --store store --json --limit 5 < prefixes.txt"
    })
final class QueryCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Mixin StoreOption store;
  @Mixin BaseOption base;

  @Parameters(
      paramLabel = "PREFIX",
      description =
          "What was typed; '' gives the top queries. With none, each line of standard input is one.")
  List<String> prefixes = List.of();

  @Option(names = "--limit", paramLabel = "N", description = "From 1 to 50; 10 by default.")
  int limit = LookupRequest.DEFAULT_LIMIT;

  @Option(
      names = "--match",
      paramLabel = "KINDS",
      description = "Some of prefix,word,typo,sound,phrase; all by default.")
  String match = MatchKind.format(MatchKind.ALL);

  @Option(
      names = "--context",
      paramLabel = "NAME",
      description = "Rank by the searches of this region or category.")
  String context = "";

  @Option(
      names = "--items",
      paramLabel = "N",
      description = "Also list up to N items of the catalogue, from 0 to 10.")
  int items;

  @Option(
      names = "--categories",
      paramLabel = "N",
      description = "Also list up to N categories of each suggestion, from 0 to 3.")
  int categories;

  @Option(names = "--json", description = "Print the server's reply, one a line.")
  boolean json;

  @Option(
      names = "--explain",
      description = "Say what each score is made of, and why the typed text is absent if it is.")
  boolean explain;

  private final Lookup lookup = new Lookup();

  private boolean warnedOfCounts;

  @Override
  public Integer call() {
    Set<MatchKind> kinds = MatchKind.parse(match);
    List<LookupRequest> requests =
        (prefixes.isEmpty() ? List.of("") : prefixes)
            .stream()
                .map(typed -> new LookupRequest(typed, limit, kinds, context, items, categories))
                .toList();
    SuggestionPrinter printer = new SuggestionPrinter(spec.commandLine().getOut());
    try (LiveIndex live = new LiveIndex(base.in(store), line -> {})) {
      live.refresh();
      try (IndexLease lease = live.require()) {
        warn(live, lease);
        if (!prefixes.isEmpty()) {
          requests.forEach(request -> answer(printer, lease, request, prefixes.size() > 1));
          return ExitCodes.OK;
        }
      }
      return answerInput(printer, live, kinds);
    }
  }

  private void warn(LiveIndex live, IndexLease lease) {
    PrintWriter err = spec.commandLine().getErr();
    String refusal = live.status().refusals().get(Layer.OVERLAY);
    if (refusal != null) {
      ErrorOutput.warning(err, "answering without trends, as " + refusal);
    }
    if (items > 0 && lease.base().items().isEmpty()) {
      err.println("Warning: the base has no items; compile it with --catalog.");
    }
    if (categories > 0 && !lease.index().links.has(Links.Table.NAMES)) {
      err.println(
          "Warning: the base has no categories; they come from a category column in the logs or the catalogue.");
    }
    if (!lease.base().manifest().hasContext(context)) {
      err.println(
          "Warning: the base has no context '%s', so this is the global answer; 'prefixmill inspect' lists the contexts."
              .formatted(SurfaceForm.clean(context)));
    }
  }

  /**
   * Answers each line of standard input. With --json an invalid line gets an error object, so that
   * input and output stay aligned.
   */
  private int answerInput(SuggestionPrinter printer, LiveIndex live, Set<MatchKind> kinds) {
    live.follow(Duration.ofSeconds(1));
    PrintWriter out = spec.commandLine().getOut();
    InputLines lines = new InputLines(System.in, out::flush);
    int code = ExitCodes.OK;
    long number = 0;
    for (String typed = lines.next(); typed != null; typed = lines.next()) {
      number++;
      LookupRequest request;
      try {
        request = new LookupRequest(typed, limit, kinds, context, items, categories);
      } catch (Failure e) {
        ErrorOutput.error(spec.commandLine().getErr(), "line " + number + ": " + e.getMessage());
        out.print(json ? Json.write(Json.object("error", e.getMessage())) + "\n" : "");
        code = ExitCodes.FAILED;
        continue;
      }
      try (IndexLease lease = live.require()) {
        answer(printer, lease, request, true);
      }
    }
    return code;
  }

  private void answer(
      SuggestionPrinter printer, IndexLease lease, LookupRequest request, boolean oneOfMany) {
    LookupResult answer = lookup.suggest(lease.index(), request, System.currentTimeMillis());
    QueryExplanation why =
        explain ? QueryExplanation.of(base.in(store), lease, request, answer) : null;
    if (why != null && why.countsFault() != null && !warnedOfCounts) {
      warnedOfCounts = true;
      ErrorOutput.warning(
          spec.commandLine().getErr(), "explaining without the counts, as " + why.countsFault());
    }
    List<ItemMatch> found = lookup.items(lease.index(), request, System.currentTimeMillis());
    if (json) {
      printer.printJson(request, answer, found, why);
    } else {
      printer.printText(request, answer, why, oneOfMany);
      printer.printItems(found);
    }
  }
}
