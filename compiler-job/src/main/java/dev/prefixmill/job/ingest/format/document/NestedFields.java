package dev.prefixmill.job.ingest.format.document;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** The nestings that vendors put around fields, and that JSON, Parquet and tables share. */
public final class NestedFields {
  /** Elasticsearch and OpenSearch export each document inside this field. */
  public static final String DOCUMENT = "_source";

  /** Each entry of a list of parameters has these two fields, as in Google Analytics 4 (GA4). */
  public static final String KEY = "key";

  public static final String VALUE = "value";

  private NestedFields() {}

  /**
   * The keys of a map or of a list of parameters that become fields: those that the user asked for,
   * and GA4's search term. No schema lists the keys, and the others describe other events.
   */
  public static List<String> keysOf(String name, Collection<String> asked) {
    String prefix = name + ".";
    boolean ga4 = name.equals("event_params") || name.endsWith(".event_params");
    return Stream.concat(
            ga4 ? Stream.of("search_term") : Stream.empty(),
            asked.stream()
                .map(NestedFields::unwrapped)
                .filter(field -> field.startsWith(prefix))
                .map(field -> field.substring(prefix.length())))
        .distinct()
        .toList();
  }

  /** The last part of a dotted name. */
  public static String lastPart(String name) {
    return name.substring(name.lastIndexOf('.') + 1);
  }

  /** All before the {@link #lastPart}, with its dot. */
  public static String parent(String name) {
    return name.substring(0, name.lastIndexOf('.') + 1);
  }

  /** The name that a field has once its document is unwrapped. */
  public static String unwrapped(String name) {
    return name.startsWith(DOCUMENT + ".") ? name.substring(DOCUMENT.length() + 1) : name;
  }
}
