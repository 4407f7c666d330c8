package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.cli.command.Commands;
import dev.prefixmill.cli.command.ExitCodes;
import dev.prefixmill.cli.file.Config;
import dev.prefixmill.cli.output.ErrorOutput;
import dev.prefixmill.cli.output.LastLineWriter;
import dev.prefixmill.cli.output.StandardOutput;
import dev.prefixmill.error.Failure;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** Finds the subcommand, runs it, and turns what it throws into one line and an exit code. */
@Command(
    name = "prefixmill",
    description = "Turns search logs into search suggestions, and serves them.",
    synopsisSubcommandLabel = "COMMAND",
    versionProvider = Main.VersionProvider.class,
    footerHeading = "%nExample:%n",
    footer = {
      "  prefixmill compile --store store searches.csv",
      "  prefixmill query --store store gar",
      "%n'prefixmill help COMMAND' describes a command."
    })
public final class Main {
  private static final String SPARK_SUBMIT = "org.apache.spark.deploy.JavaMainApplication";
  private static final String USE_THE_LAUNCHER = "; run bin/prefixmill of the distribution";

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the release.")
  boolean version;

  private Main() {}

  /**
   * Runs one command line. A host that calls this method, such as YARN's application master or
   * Databricks, takes an exit for a crash. There it returns on success and throws on failure.
   */
  public static void main(String[] arguments) {
    String caller =
        StackWalker.getInstance()
            .walk(frames -> frames.skip(1).map(StackWalker.StackFrame::getClassName).findFirst())
            .orElse("");
    if (caller.isEmpty()) {
      PrintWriter out = new PrintWriter(new StandardOutput(), true, UTF_8);
      PrintWriter err = new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8);
      System.exit(run(out, err, arguments));
    }
    LastLineWriter err = new LastLineWriter(System.err);
    int code = run(new PrintWriter(System.out, true, UTF_8), err, arguments);
    if (code == ExitCodes.OK) {
      return;
    }
    if (caller.equals(SPARK_SUBMIT)) {
      // The process is ours alone, and its exit code is what the scheduler sees.
      System.exit(code);
    }
    throw new Failure(err.lastLine() + " (exit code " + code + ")");
  }

  /** Runs one command line and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... typed) {
    String[] arguments = withHelpAsOption(typed);
    try {
      CommandLine line = commandLine(arguments).setOut(out).setErr(err);
      if (arguments.length == 0) {
        line.usage(err);
        return ExitCodes.WRONG_USAGE;
      }
      int code = execute(line, arguments);
      out.flush();
      return code;
    } catch (RuntimeException | OutOfMemoryError | NoClassDefFoundError e) {
      return report(e, out, err);
    } finally {
      err.flush();
    }
  }

  private static int execute(CommandLine line, String[] arguments) {
    Config config = configFor(List.of(arguments));
    ParseResult parsed = line.setDefaultValueProvider(config).parseArgs(arguments);
    if (!parsed.unmatched().isEmpty()) { // picocli lets an unknown command pass before --help.
      throw new UnmatchedArgumentException(line, parsed.unmatched());
    }
    if (config != null) {
      config.applyTo(parsed.subcommand());
    }
    try {
      return new CommandLine.RunLast().execute(parsed);
    } catch (RuntimeException thrown) {
      Failure failure = causeOf(thrown, Failure.class);
      throw config != null && failure != null && failure.isWrongUsage()
          ? config.locate(failure)
          : thrown;
    }
  }

  /** Help is given whatever the file holds. */
  private static @Nullable Config configFor(List<String> arguments) {
    Path named = Config.namedIn(arguments);
    Path file = named == null ? Config.inWorkingFolder() : named;
    boolean asksForHelp =
        arguments.stream()
            .takeWhile(word -> !word.equals("--"))
            .anyMatch(word -> word.matches("-h|--help"));
    return file == null || asksForHelp || !Commands.NAMES.contains(arguments.get(0))
        ? null
        : new Config(file, arguments.get(0), Commands.NAMES, Commands::parser);
  }

  /** Turns "help" into "--help", and "help compile" into "compile --help". */
  private static String[] withHelpAsOption(String[] arguments) {
    if (arguments.length == 0 || !arguments[0].equals("help")) {
      return arguments;
    }
    Stream<String> topic =
        Stream.of(arguments).filter(word -> !word.matches("help|-h|--help")).limit(1);
    return Stream.concat(topic, Stream.of("--help")).toArray(String[]::new);
  }

  static CommandLine commandLine(String... arguments) {
    CommandLine line = new CommandLine(new Main());
    boolean named = arguments.length > 0 && Commands.NAMES.contains(arguments[0]);
    for (String name : named ? List.of(arguments[0]) : Commands.NAMES) {
      CommandLine command = Commands.parser(name);
      if (command != null) {
        line.addSubcommand(name, command);
      } else if (named) {
        throw new Failure("this jar lacks '" + name + "'" + USE_THE_LAUNCHER);
      }
    }
    return line.setExpandAtFiles(false);
  }

  private static int report(Throwable thrown, PrintWriter out, PrintWriter err) {
    if (causeOf(thrown, StandardOutput.BrokenPipe.class) != null) {
      return ExitCodes.OK;
    }
    try {
      out.flush();
    } catch (StandardOutput.BrokenPipe | Failure e) {
      thrown.addSuppressed(e);
    }
    Failure failure = causeOf(thrown, Failure.class);
    if (failure != null) {
      ErrorOutput.error(err, failure.getMessage());
      return failure.isWrongUsage() || thrown instanceof ParameterException
          ? ExitCodes.WRONG_USAGE
          : ExitCodes.FAILED;
    }
    if (thrown instanceof ParameterException wrong) {
      ErrorOutput.error(err, cause(wrong) + "; " + remedy(wrong));
      return ExitCodes.WRONG_USAGE;
    }
    if (causeOf(thrown, OutOfMemoryError.class) != null) {
      ErrorOutput.error(err, "out of memory; give Java more, as in PREFIXMILL_JAVA_OPTS=-Xmx8g");
      return ExitCodes.FAILED;
    }
    NoClassDefFoundError missing = causeOf(thrown, NoClassDefFoundError.class);
    if (missing != null && String.valueOf(missing.getMessage()).startsWith("dev/prefixmill/job/")) {
      ErrorOutput.error(err, "this jar lacks Hadoop, which that needs" + USE_THE_LAUNCHER);
      return ExitCodes.FAILED;
    }
    ErrorOutput.error(err, "this is a bug; please report it with the trace below");
    thrown.printStackTrace(err);
    return ExitCodes.FAILED;
  }

  /** Names the unknown argument. The message of picocli would only give its index. */
  private static String cause(ParameterException wrong) {
    if (!(wrong instanceof UnmatchedArgumentException unknown)
        || unknown.getUnmatched().isEmpty()) {
      return String.valueOf(wrong.getMessage());
    }
    String word = "'" + unknown.getUnmatched().get(0) + "'";
    if (unknown.isUnknownOption()) {
      return word + " is not an option";
    }
    return word
        + (wrong.getCommandLine().getParent() == null
            ? " is not a command"
            : " is not expected here");
  }

  private static String remedy(ParameterException wrong) {
    String help = "see '" + wrong.getCommandLine().getCommandSpec().qualifiedName() + " --help'";
    if (wrong instanceof UnmatchedArgumentException unknown
        && !unknown.getSuggestions().isEmpty()) {
      return "try " + unknown.getSuggestions().get(0) + ", or " + help;
    }
    return help;
  }

  private static <T extends Throwable> @Nullable T causeOf(Throwable thrown, Class<T> type) {
    Throwable cause = thrown;
    for (int depth = 0; cause != null && depth < 100; depth++, cause = cause.getCause()) {
      if (type.isInstance(cause)) {
        return type.cast(cause);
      }
    }
    return null;
  }

  /** Reads the release that the build wrote into the jar. */
  static final class VersionProvider implements IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
      Properties release = new Properties();
      try (InputStream in = Main.class.getResourceAsStream("release.properties")) {
        release.load(in);
      }
      return new String[] {"prefixmill " + release.getProperty("version")};
    }
  }
}
