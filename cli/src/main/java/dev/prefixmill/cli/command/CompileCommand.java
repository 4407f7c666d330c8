package dev.prefixmill.cli.command;

import dev.prefixmill.cli.file.Config;
import dev.prefixmill.cli.output.ErrorOutput;
import dev.prefixmill.error.Failure;
import dev.prefixmill.job.CompileJob;
import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.WordLists;
import dev.prefixmill.job.analysis.SynonymFile;
import dev.prefixmill.job.analysis.Synonyms;
import dev.prefixmill.job.filter.BlocklistFile;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.store.Store;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

@Command(
    name = "compile",
    description = "Compile search logs or a catalogue into a base, and publish it.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footerHeading = "%nExample:%n",
    footer = "  prefixmill compile --store store --blocklist banned.txt 'logs/*.csv.gz'")
public final class CompileCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--store",
      converter = SecretRejectingConverter.class,
      paramLabel = "DIR",
      description = StoreOption.DESCRIPTION)
  @Nullable String store;

  @Option(
      names = "--dry-run",
      description =
          "Show how a sample of the input is understood, and write nothing. It needs no store.")
  boolean dryRun;

  @Option(
      names = "--catalog",
      converter = SecretRejectingConverter.class,
      paramLabel = "FILE",
      description =
          "A shop's export, a product feed, a sitemap or a table of titles. The logs are then optional.")
  @Nullable String catalog;

  @Option(
      names = "--catalog-column",
      paramLabel = "ROLE=NAME",
      description =
          "The catalogue's column for a role: title, id, code, url, image, weight, context, category, brand, price,"
              + " availability or status. NAME may be none. Repeatable.")
  List<String> catalogColumns = new ArrayList<>();

  @Option(
      names = "--require-item",
      description = "Leave out suggestions that match no item of the catalogue.")
  boolean requireItem;

  @Option(
      names = "--min-users",
      paramLabel = "N",
      description = "Publish a query only if N different people searched for it. Default: 3.")
  int minUsers = CountPolicy.DEFAULT_MIN_USERS;

  @Option(
      names = "--half-life",
      paramLabel = "DURATION|none|auto",
      description =
          "The age at which a search counts half. Default: auto, which tries several on the last days.")
  String halfLife = "auto";

  @Option(
      names = "--as-of",
      paramLabel = "TIME",
      description = "Count only rows before TIME, and age them from it. Default: the newest row.")
  @Nullable Instant asOf;

  @Option(
      names = "--as-you-type",
      description = "Drop a query that its user extended within 5 seconds.")
  boolean asYouType;

  @Option(
      names = "--blocklist",
      paramLabel = "FILE",
      description = "Words and phrases never to publish, one a line. Repeatable.")
  List<Path> blocklists = new ArrayList<>();

  @Option(
      names = "--demote",
      paramLabel = "FILE",
      description = "Like --blocklist, but leaves a hundredth of the weight. Repeatable.")
  List<Path> demotions = new ArrayList<>();

  @Option(
      names = "--offensive",
      paramLabel = "hide|keep",
      description = "Whether to leave out pornography, slurs and obscenity. Default: hide.")
  String offensive = "hide";

  @Option(
      names = "--allowlist",
      paramLabel = "FILE",
      description =
          "Words and phrases that are not offensive, junk or misspelled, one a line. Repeatable.")
  List<Path> allowlists = new ArrayList<>();

  @Option(
      names = "--synonyms",
      paramLabel = "FILE",
      description =
          "Synonyms in Solr's format, such as 'couch, sofa' and 'st => street'. Repeatable.")
  List<Path> synonymFiles = new ArrayList<>();

  @Option(
      names = "--match",
      paramLabel = "KINDS",
      description = "The kinds of match to index: prefix, word, typo, sound, phrase. Default: all.")
  String match = MatchKind.format(MatchKind.ALL);

  @Option(
      names = "--near-duplicates",
      paramLabel = "fold|keep|RATIO",
      description = "Which queries hide one another in a list. Default: fold.")
  String nearDuplicates = NearDuplicatePolicy.FOLD.toString();

  @Option(
      names = "--misspellings",
      paramLabel = "fix|keep",
      description =
          "Whether to correct misspelled queries and leave out half-typed ones. Default: fix, unless near-duplicates are kept.")
  @Nullable String misspellings;

  @Option(names = "--keep-accents", description = "Make visitors type the accents.")
  boolean keepAccents;

  @Option(
      names = "--shards",
      paramLabel = "N",
      description = "How many files to split the base into. Default: one for 2 million queries.")
  @Nullable Integer shards;

  @Option(
      names = "--head",
      paramLabel = "N|all",
      description =
          "How many of the heaviest queries get every kind of match. The rest are found from their start, with or without a typo. Default: 7000000, which is also the most.")
  String head = Integer.toString(CompileOptions.DEFAULT_HEAD);

  @Option(
      names = "--incremental",
      description = "Read only new logs, and add them to the live base's counts.")
  boolean incremental;

  @Option(
      names = "--counts",
      converter = SecretRejectingConverter.class,
      paramLabel = "DIR",
      description =
          "Where to keep the counts, which hold unpublished queries. Default: where the live base has them, at first in the store.")
  @Nullable String counts;

  @Option(
      names = "--keep",
      paramLabel = "N",
      description =
          "How many bases to keep, not counting staged ones. One to roll back to always stays. Default: 5.")
  int keep = CompileOptions.DEFAULT_KEEP;

  @Option(names = "--force", description = "Publish even if much of the live base would be lost.")
  boolean force;

  @Option(names = "--no-publish", description = "Leave the base staged, for 'diff' and 'publish'.")
  boolean noPublish;

  @Mixin ReadingOptions reading;
  @Mixin SparkOptions spark;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    if (dryRun) {
      spark.dryRun(options(), spec.commandLine().getOut(), err);
      return ExitCodes.OK;
    }
    Store target = target();
    CompileOptions options = options();
    try (SparkRuntime runtime = spark.startFor(options.inputs(), err)) {
      CompileJob.CompileResult outcome = compile(runtime, target, options);
      outcome.summary().forEach(spec.commandLine().getOut()::println);
      if (outcome.heldBack() != null) {
        ErrorOutput.error(err, outcome.heldBack());
        return ExitCodes.HELD_BACK;
      }
      return ExitCodes.OK;
    }
  }

  /** Compiles on a Spark that is running, with the arguments that the command would be given. */
  public static CompileJob.CompileResult run(SparkRuntime runtime, List<String> arguments) {
    CompileCommand command = new CompileCommand();
    try {
      CommandLine line = Commands.parserOf(command);
      Path file = Config.namedIn(arguments);
      Config config =
          file == null ? null : new Config(file, "compile", Commands.NAMES, Commands::parser);
      ParseResult parsed = line.parseArgs(arguments.toArray(String[]::new));
      if (config != null) {
        config.applyTo(parsed);
      }
    } catch (ParameterException e) {
      throw Failure.usage(e.getMessage() + "; the options are those of 'prefixmill compile'");
    }
    if (command.dryRun) {
      throw Failure.usage("--dry-run is for the command line");
    }
    return command.compile(runtime, command.target(), command.options());
  }

  private CompileJob.CompileResult compile(
      SparkRuntime runtime, Store target, CompileOptions options) {
    return noPublish
        ? CompileJob.stage(runtime, target, options)
        : CompileJob.run(runtime, target, options);
  }

  private Store target() {
    if (store == null) {
      throw new ParameterException(spec.commandLine(), "Missing required option: '--store=DIR'");
    }
    return StoreOption.of(store).store();
  }

  private CompileOptions options() {
    CountPolicy policy =
        new CountPolicy(
            Folding.of(keepAccents),
            within("--min-users", minUsers, CountPolicy.MAX_MIN_USERS),
            decay(),
            asYouType,
            new WordLists(
                BlocklistFile.readAll(blocklists),
                BlocklistFile.readAll(demotions),
                BlocklistFile.readAll(allowlists),
                hidesOffensive()));
    if (catalog == null && (requireItem || !catalogColumns.isEmpty())) {
      throw Failure.usage(
          (requireItem ? "--require-item" : "--catalog-column")
              + " needs a catalogue; name one with --catalog");
    }
    return CompileOptions.of(
            catalog == null ? reading.logs() : reading.logsIfAny(),
            reading
                .toReadOptions()
                .withCatalogColumns(
                    ReadingOptions.roles("--catalog-column", catalogColumns, Role::namedInCatalog)),
            policy,
            asOf)
        .withIndex(
            MatchKind.parse(match),
            NearDuplicatePolicy.parse(nearDuplicates),
            shards == null ? null : within("--shards", shards, CompileOptions.MAX_SHARDS))
        .withCounts(
            counts == null || counts.contains("://")
                ? counts
                : Path.of(counts).toAbsolutePath().normalize().toUri().toString())
        .withKeep(within("--keep", keep, 10_000))
        .withRun(incremental, force)
        .withCatalog(catalog, requireItem)
        .withMisspellings(fixesMisspellings())
        .withSynonyms(synonyms())
        .withHead(headSize());
  }

  private @Nullable Integer headSize() {
    if (head.equalsIgnoreCase("all")) {
      return null;
    }
    if (!head.matches("\\d{1,9}")) {
      throw Failure.usage("--head takes a number of queries or all, not '" + head + "'");
    }
    return within("--head", Integer.parseInt(head), CompileOptions.MAX_HEAD);
  }

  private List<Synonyms.Rule> synonyms() {
    if (!synonymFiles.isEmpty() && !MatchKind.parse(match).contains(MatchKind.WORD)) {
      throw Failure.usage("--synonyms needs word matching; add word to --match");
    }
    return synonymFiles.stream().flatMap(file -> SynonymFile.read(file).stream()).toList();
  }

  private boolean hidesOffensive() {
    return switch (offensive.toLowerCase(Locale.ROOT)) {
      case "hide" -> true;
      case "keep" -> false;
      default -> throw Failure.usage("--offensive takes hide or keep, not '" + offensive + "'");
    };
  }

  private @Nullable Boolean fixesMisspellings() {
    if (misspellings == null) {
      return null;
    }
    return switch (misspellings.toLowerCase(Locale.ROOT)) {
      case "fix" -> true;
      case "keep" -> false;
      default ->
          throw Failure.usage("--misspellings takes fix or keep, not '" + misspellings + "'");
    };
  }

  private Decay decay() {
    if (halfLife.equalsIgnoreCase("auto")) {
      return Decay.DEFAULT;
    }
    if (halfLife.equalsIgnoreCase("none")) {
      return Decay.NONE;
    }
    try {
      Duration length = TimeConverters.duration(halfLife);
      if (length.toSeconds() < 1) {
        throw Failure.usage("--half-life must be at least 1s; for no decay, give none");
      }
      return Decay.halfLife(length);
    } catch (TypeConversionException e) {
      throw Failure.usage("--half-life: " + e.getMessage() + "; for no decay, give none");
    }
  }

  private static int within(String option, int value, int most) {
    if (value < 1 || value > most) {
      throw Failure.usage(option + " must be from 1 to " + most + ", not " + value);
    }
    return value;
  }
}
