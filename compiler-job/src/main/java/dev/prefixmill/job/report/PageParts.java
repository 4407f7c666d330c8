package dev.prefixmill.job.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.stream.Stream;

/** The frame and the parts of a page that needs no script and makes no request. */
public final class PageParts {
  private PageParts() {}

  public static Html page(String title, Html body) {
    return Html.of(
        """
        <!doctype html><html lang='en'><meta charset='utf-8'>
        <meta name='viewport' content='width=device-width, initial-scale=1'>
        <meta http-equiv='Content-Security-Policy' content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
        <link rel='icon' href='data:,'><title>%s</title><style>%s</style>
        <main><h1>%s</h1>
        %s</main></html>
        """,
        title, styles(), title, body);
  }

  public static Html list(Stream<Html> rows, String otherwise) {
    Html all = Html.join(rows);
    return all.equals(Html.EMPTY) ? none(otherwise) : Html.of("<ol>%s</ol>", all);
  }

  public static Html text(String text) {
    return Html.of("<bdi>%s</bdi>", text);
  }

  public static Html section(String title, Html content) {
    return Html.of("<section><h2>%s</h2>%s</section>", title, content);
  }

  public static Html figure(String value, String meaning) {
    return Html.of("<div><dt>%s</dt><dd>%s</dd></div>", meaning, value);
  }

  public static Html none(String why) {
    return Html.of("<p class='none'>%s</p>", why);
  }

  private static Html styles() {
    try (InputStream in = PageParts.class.getResourceAsStream("report.css")) {
      return new Html(new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
