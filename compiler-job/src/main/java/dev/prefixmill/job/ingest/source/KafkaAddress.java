package dev.prefixmill.job.ingest.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import java.io.IOException;
import java.io.Reader;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A Kafka topic and its client settings, as {@code kafka://host:port/topic?setting=value} names
 * them.
 */
public record KafkaAddress(String brokers, String name, Map<String, String> settings) {
  public static final String FETCH_WAIT = "fetch.max.wait.ms";
  public static final String API_TIMEOUT = "default.api.timeout.ms";

  private static final String SCHEME = "kafka://";
  private static final Pattern ADDRESS =
      Pattern.compile("kafka://([^/?@]+:\\d+)/([\\w.-]+)/?(\\?.*)?");

  /** These settings are refused in an address, because process lists show the address. */
  private static final Pattern SECRET = Pattern.compile("(?i).*(password|jaas|secret|\\.key$).*");

  private static final String SETTINGS_FILE = "config";
  private static final String REQUEST_TIMEOUT = "request.timeout.ms";
  private static final int LOOKUP_MILLIS = 10_000;
  private static final int FETCH_MILLIS = 120_000;

  static boolean isTopic(String name) {
    return name.startsWith(SCHEME);
  }

  /** Lists a topic as a file that has no size and was modified just now. */
  static LogFile asLogFile(String address) {
    return new LogFile(address, -1, System.currentTimeMillis());
  }

  public static KafkaAddress parse(String address) {
    Matcher parts = ADDRESS.matcher(address);
    try {
      if (parts.matches()) {
        String query = URI.create(address).getRawQuery();
        return new KafkaAddress(
            parts.group(1), parts.group(2), settings(query == null ? "" : query));
      }
    } catch (IllegalArgumentException e) {
      throw malformed();
    }
    throw malformed();
  }

  private static Failure malformed() {
    return Failure.usage(
        "a Kafka log is written kafka://host:port/topic, with any client settings after it as"
            + " ?name=value&name=value; correct the address");
  }

  private static Map<String, String> settings(String query) {
    Map<String, String> given = new TreeMap<>();
    for (String pair : query.isEmpty() ? new String[0] : query.split("&", -1)) {
      String[] sides = pair.split("=", 2);
      if (sides.length < 2) {
        throw malformed();
      }
      if (SECRET.matcher(sides[0]).matches()) {
        throw Failure.usage(
            "the Kafka setting "
                + SafeText.name(sides[0])
                + " is a secret; put it in a properties file and name that with ?config=FILE");
      }
      given.put(sides[0], URLDecoder.decode(sides[1], UTF_8));
    }
    // Kafka's own defaults create a topic whose name is mistyped, and read aborted transactions.
    Map<String, String> settings = new TreeMap<>();
    settings.put("allow.auto.create.topics", "false");
    settings.put("isolation.level", "read_committed");
    String file = given.remove(SETTINGS_FILE);
    if (file != null) {
      settings.putAll(read(file));
    }
    settings.putAll(given);
    // Kafka's client trims values, and the connector does not.
    settings.replaceAll((key, value) -> value.trim());

    // A file shared with other consumers may have these; the connector sets or refuses them.
    settings
        .keySet()
        .removeIf(
            key ->
                key.matches(
                    "bootstrap.servers|auto.offset.reset|enable.auto.commit|interceptor.classes"
                        + "|.*deserializer"));
    return settings;
  }

  /** The settings for asking about the topic, which give up soon on a broker that is not there. */
  public Map<String, String> forLookups() {
    return withTimeouts(LOOKUP_MILLIS);
  }

  /** The settings for reading records, which a quota or tiered storage can make slow. */
  public Map<String, String> forFetches() {
    Map<String, String> patient = withTimeouts(FETCH_MILLIS);
    // Before Kafka 3.8, a broker gives up a read from tiered storage after this long.
    patient.putIfAbsent(FETCH_WAIT, "2000");
    return patient;
  }

  /**
   * The client refuses an API timeout that is shorter than the request timeout, so the two are set
   * together.
   */
  private Map<String, String> withTimeouts(int defaultMillis) {
    Map<String, String> timed = new TreeMap<>(settings);
    String request = timed.getOrDefault(REQUEST_TIMEOUT, "");
    int least = request.matches("[0-9]{1,9}") ? Integer.parseInt(request) : 0;
    String call =
        timed.computeIfAbsent(
            API_TIMEOUT, absent -> Integer.toString(Math.max(defaultMillis, least)));
    timed.putIfAbsent(REQUEST_TIMEOUT, call);
    return timed;
  }

  private static Map<String, String> read(String file) {
    Properties properties = new Properties();
    try (Reader in = Files.newBufferedReader(Path.of(file))) {
      properties.load(in);
    } catch (IOException e) {
      throw new Failure(
          "cannot read the Kafka settings in " + SafeText.name(file) + "; check the path", e);
    }
    Map<String, String> settings = new TreeMap<>();
    properties.stringPropertyNames().forEach(key -> settings.put(key, properties.getProperty(key)));
    return settings;
  }

  /** Leaves out the settings, which may hold secrets. */
  @Override
  public String toString() {
    return SCHEME + brokers + "/" + name;
  }
}
