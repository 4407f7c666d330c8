package dev.prefixmill.job.report;

import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Markup that is safe to put into a page. Any other value that a template is given is escaped. */
public record Html(String markup) {
  public static final Html EMPTY = new Html("");

  /** Fills each %s of a template, which must itself be a constant. */
  @SuppressWarnings(
      "AnnotateFormatMethod") // The annotation is in a library that the job does not have.
  public static Html of(String template, Object... values) {
    return new Html(
        String.format(
            Locale.ROOT,
            template,
            Stream.of(values)
                .map(
                    value ->
                        value instanceof Html html
                            ? html.markup
                            : value instanceof Number ? value : escape(value.toString()))
                .toArray()));
  }

  public static Html join(Stream<Html> parts) {
    return new Html(parts.map(Html::markup).collect(Collectors.joining("\n")));
  }

  public static Html join(Html... parts) {
    return join(Stream.of(parts));
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
