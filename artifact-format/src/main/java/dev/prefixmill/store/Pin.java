package dev.prefixmill.store;

import dev.prefixmill.error.Failure;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Wording;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A rule that puts a text first. An absent string is empty.
 *
 * @param when the texts that bring it up; if there are none, its own prefixes do
 * @param madeAt as in {@link Block}
 */
public record Pin(
    String text,
    String url,
    List<String> when,
    String context,
    @Nullable Instant from,
    @Nullable Instant until,
    String note,
    long madeAt) {
  private static final int MAX_URL_LENGTH = 2000;
  private static final int MAX_TRIGGERS = 100;

  public Pin {
    when = List.copyOf(when);
  }

  public static Pin of(String text) {
    return new Pin(text, "", List.of(), "", null, null, "", 0);
  }

  public Pin with(String otherNote, long millis) {
    return new Pin(text, url, when, context, from, until, otherNote, millis);
  }

  /** Whether a server of release 1.1.0, which knows only the text, would show it rightly. */
  public boolean isPlain() {
    return with("", 0).equals(of(text));
  }

  public String contextKey() {
    return Folding.WITHOUT_ACCENTS.key(context);
  }

  /** The same with its texts cleaned. It throws if any part is past a limit or makes no sense. */
  public Pin checked() {
    if (!url.isEmpty() && !isSafe(url)) {
      throw Failure.usage(
          "a pin's URL must be http(s) or relative, with no space or password and up to 2,000 characters; change that of '"
              + text
              + "'");
    }
    if (from != null && until != null && !from.isBefore(until)) {
      throw Failure.usage("the pin '" + text + "' does not start before it ends; change a time");
    }
    if (when.size() > MAX_TRIGGERS) {
      throw Failure.usage(
          "a pin can be shown for at most 100 texts; remove some from '" + text + "'");
    }
    return new Pin(
        visible(text),
        url,
        when.stream().map(Pin::visible).distinct().toList(),
        context.isEmpty() ? "" : visible(context),
        from,
        until,
        note,
        madeAt);
  }

  /** The text and all that limits it, for a moderator. */
  @Override
  public String toString() {
    return "'"
        + text
        + "'"
        + (url.isEmpty() ? "" : " to " + url)
        + (when.isEmpty() ? "" : " for " + Wording.some(when))
        + (context.isEmpty() ? "" : " in " + context)
        + (from == null ? "" : " from " + from)
        + (until == null ? "" : " until " + until);
  }

  private static String visible(String raw) {
    String cleaned = SurfaceForm.clean(raw);
    if (!SurfaceForm.fits(cleaned, Folding.WITHOUT_ACCENTS.key(cleaned))) {
      throw Failure.usage("a pin must have 1 to 200 visible characters; change '" + cleaned + "'");
    }
    return cleaned;
  }

  private static boolean isSafe(String address) {
    try {
      URI uri = new URI(address);
      return address.length() <= MAX_URL_LENGTH
          && (uri.getScheme() == null
              ? !address.startsWith("//")
              : Stream.of("http", "https").anyMatch(uri.getScheme()::equalsIgnoreCase)
                  && uri.getRawAuthority() != null
                  && !uri.getRawAuthority().contains("@"));
    } catch (URISyntaxException e) {
      return false;
    }
  }
}
