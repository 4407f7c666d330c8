package dev.prefixmill.store;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A version's name is the time at which it was begun, in UTC and to the millisecond, so names sort
 * by age.
 */
public final class VersionName {
  private static final Pattern SHAPE = Pattern.compile("[0-9]{8}-[0-9]{6}-[0-9]{3}");

  private VersionName() {}

  public static boolean isValid(String name) {
    return SHAPE.matcher(name).matches();
  }

  /** Parses a name, or returns null if it has the right shape but is not a valid time. */
  static @Nullable Instant time(String name) {
    try {
      return format().parse(name, Instant::from);
    } catch (DateTimeParseException e) {
      return null;
    }
  }

  /**
   * Returns a name that sorts after all of the sorted list {@code taken}, even if the clock has
   * gone back.
   */
  static String after(List<String> taken, Instant now) {
    String name = format().format(now);
    for (String other : taken) {
      Instant time = other.compareTo(name) >= 0 ? time(other) : null;
      if (time != null) {
        name = format().format(time.plusMillis(1));
      }
    }
    return name;
  }

  private static DateTimeFormatter format() {
    return DateTimeFormatter.ofPattern("uuuuMMdd-HHmmss-SSS", Locale.ROOT).withZone(ZoneOffset.UTC);
  }
}
