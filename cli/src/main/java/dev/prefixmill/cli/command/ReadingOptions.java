package dev.prefixmill.cli.command;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.format.LogFormat;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The LOG arguments and the options that say how to parse them. */
final class ReadingOptions {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Parameters(
      paramLabel = "LOG",
      arity = "0..*",
      description = "Files, folders, globs, table:NAME or kafka://host:port/topic.")
  private List<String> logs = new ArrayList<>();

  @Option(
      names = "--column",
      paramLabel = "ROLE=NAME",
      description =
          "The column for a role: query, time, user, count, clicks, results, context, item or category. NAME is a"
              + " heading, a dotted JSON field, a position from 1, or none. Repeatable.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "csv, tsv, json, parquet, xlsx, lines, uniq, access, w3c, solr or slowlog. Default: detected for each"
              + " file.")
  private @Nullable String format;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The logs' encoding, such as GBK. Default: UTF-8, UTF-16 or Windows-1252.")
  private @Nullable String encoding;

  @Option(
      names = "--time-format",
      paramLabel = "FORMAT",
      description =
          "day-first, month-first, epoch-seconds, epoch-millis, or a pattern such as"
              + " 'dd/MM/yyyy HH:mm'. Default: detected.")
  private @Nullable String timeFormat;

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "The zone of logged times that name none, such as Europe/Berlin. Default: UTC.")
  private @Nullable String timeZone;

  @Option(
      names = "--param",
      paramLabel = "NAME",
      description =
          "The URL parameter that holds the query in an access log, such as q, or /find?q to name the page too. Default: detected.")
  private @Nullable String param;

  @Option(
      names = "--trusted-proxy",
      paramLabel = "CIDR",
      split = ",",
      description =
          "Addresses of your CDN or load balancer, to look past in X-Forwarded-For. Private ones always are. Repeatable.")
  private List<String> trustedProxies = new ArrayList<>();

  /** The logs of a command that needs some. */
  List<String> logs() {
    if (logs.isEmpty()) {
      throw new ParameterException(command.commandLine(), "Missing required parameter: 'LOG'");
    }
    return logsIfAny();
  }

  /**
   * Checks for secrets here, because picocli would print a parameter that its converter rejected.
   */
  List<String> logsIfAny() {
    return logs.stream().map(new SecretRejectingConverter()::convert).toList();
  }

  ReadOptions toReadOptions() {
    return new ReadOptions(
        roles("--column", columns, Role::named),
        format == null ? null : LogFormat.named(format),
        encoding,
        timeFormat,
        zone(),
        param,
        trustedProxies);
  }

  /** Reads the values of an option that takes ROLE=NAME. */
  static Map<Role, String> roles(
      String option, List<String> columns, Function<String, Role> named) {
    Map<Role, String> roles = new EnumMap<>(Role.class);
    for (String column : columns) {
      int equals = column.indexOf('=');
      if (equals < 0 || column.substring(equals + 1).isBlank()) {
        throw Failure.usage(
            "%s takes ROLE=NAME, such as %s context=Country, not '%s'."
                .formatted(option, option, column));
      }
      String role = column.substring(0, equals);
      String name = column.substring(equals + 1).strip();
      String earlier = roles.put(named.apply(role), name);
      if (earlier != null && !earlier.equals(name)) {
        throw Failure.usage(option + " names two columns for " + role + "; keep one of them.");
      }
    }
    return roles;
  }

  private ZoneId zone() {
    try {
      return timeZone == null ? ZoneOffset.UTC : ZoneId.of(timeZone);
    } catch (DateTimeException e) {
      throw Failure.usage(
          "there is no time zone '"
              + timeZone
              + "'; give --time-zone a name such as Europe/Berlin or an offset such as +02:00");
    }
  }
}
