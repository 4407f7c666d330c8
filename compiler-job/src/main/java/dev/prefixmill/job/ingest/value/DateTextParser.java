package dev.prefixmill.job.ingest.value;

import static dev.prefixmill.text.WordTokenizer.isDigit;

import java.time.DayOfWeek;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * Parses a written-out date in any usual spelling, such as "13/May/2026:16:30:00 +0200" or "Wed May
 * 13 07:30:00 PDT 2026". It collects the parts in whatever order they come: up to three numbers, a
 * month's name, a time of day and an offset. An unknown word makes the date unreadable.
 *
 * <p>A {@code DateTimeFormatter} needs a pattern for each order, separator and language, and is
 * slower even when it is given the right one.
 */
final class DateTextParser {
  private static final int NONE = Integer.MIN_VALUE;
  private static final Map<String, Integer> MONTHS = new HashMap<>(Map.of("sept", 9));
  private static final Set<String> IGNORED_WORDS =
      new HashSet<>(List.of("t", "st", "nd", "rd", "th", "at", "of", "de", "uhr", "年", "月", "日"));

  /** Hours from UTC. Abbreviations with several meanings, such as CST, IST and BST, are absent. */
  private static final Map<String, Integer> ZONES =
      Map.ofEntries(
          Map.entry("z", 0),
          Map.entry("utc", 0),
          Map.entry("gmt", 0),
          Map.entry("cet", 1),
          Map.entry("cest", 2),
          Map.entry("eet", 2),
          Map.entry("eest", 3),
          Map.entry("jst", 9),
          Map.entry("edt", -4),
          Map.entry("est", -5),
          Map.entry("mdt", -6),
          Map.entry("mst", -7),
          Map.entry("pdt", -7),
          Map.entry("pst", -8));

  static {
    for (Month month : Month.values()) {
      String name = month.name().toLowerCase(Locale.ROOT);
      MONTHS.put(name, month.getValue());
      MONTHS.put(name.substring(0, 3), month.getValue());
    }
    for (DayOfWeek day : DayOfWeek.values()) {
      String name = day.name().toLowerCase(Locale.ROOT);
      IGNORED_WORDS.addAll(List.of(name, name.substring(0, 3)));
    }
  }

  /**
   * Loaded only when a word is not English, because loading locales takes longer than reading a
   * small log.
   */
  private static final class ForeignMonths {
    static final Map<String, Integer> MONTHS = new HashMap<>();

    static {
      for (String language : List.of("de", "fr", "es", "it", "pt", "nl")) {
        for (Month month : Month.values()) {
          for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
            String name = month.getDisplayName(style, Locale.forLanguageTag(language));
            MONTHS.put(name.toLowerCase(Locale.ROOT).replace(".", ""), month.getValue());
          }
        }
      }
    }
  }

  private final DateOrder order;
  private final LocalTimeConverter localTimes;

  // The parts of the date that is being parsed.
  private final int[] numbers = new int[3];
  private final int[] widths = new int[3];
  private String text = "";
  private int at;
  private int count;
  private boolean dotted;
  private int month;
  private int hour;
  private int minute;
  private int second;
  private int millis;
  private int offsetMinutes;

  DateTextParser(DateOrder order, LocalTimeConverter localTimes) {
    this.order = order;
    this.localTimes = localTimes;
  }

  long parse(String date) {
    if (date.length() > 100) {
      return TimeParser.UNREADABLE;
    }
    text = date;
    at = 0;
    count = 0;
    month = NONE;
    hour = NONE;
    minute = 0;
    second = 0;
    millis = 0;
    offsetMinutes = NONE;
    while (at < text.length()) {
      if (!readPart()) {
        return TimeParser.UNREADABLE;
      }
    }
    long localMillis = resolveDate();
    if (!TimeParser.isTime(localMillis)) {
      return localMillis;
    }
    return offsetMinutes == NONE
        ? localTimes.toEpochMillis(localMillis + millis)
        : localMillis + millis - offsetMinutes * 60_000L;
  }

  /**
   * Consumes the next number, word, offset or separator. Returns false if it does not belong in a
   * date.
   */
  private boolean readPart() {
    char c = peek(0);
    if (isDigit(c)) {
      return readNumber();
    }
    if (Character.isLetter(c)) {
      return readWord();
    }
    if ((c == '+' || c == '-') && hour != NONE && (count >= 2 || c == '+')) {
      return readOffset();
    }
    if ((c == '(' || c == '[') && offsetMinutes != NONE) {
      at = text.length(); // The rest names a zone whose offset is already known.
      return true;
    }
    at++;
    return ",./-:@_[]".indexOf(c) >= 0 || Character.isSpaceChar(c);
  }

  private boolean readNumber() {
    int from = at;
    int value = digits(8);
    int width = at - from;
    if (isDigit(peek(0))) {
      return false;
    }
    if (hour == NONE && width <= 2 && peek(0) == ':' && (count != 2 || month != NONE)) {
      hour = value;
      minute = pairAfterColon();
      second = peek(0) == ':' ? pairAfterColon() : 0;
      readFraction();
    } else if (hour == NONE && count == 3 && width == 6) {
      hour = value / 10_000;
      minute = value / 100 % 100;
      second = value % 100;
      readFraction();
    } else if (count == 0 && width == 8) {
      add(value / 10_000, 4);
      add(value / 100 % 100, 2);
      add(value % 100, 2);
    } else if (count < 3) {
      dotted = count == 0 ? peek(0) == '.' : dotted;
      add(value, width);
    } else {
      return false;
    }
    return true;
  }

  private void add(int value, int width) {
    numbers[count] = value;
    widths[count++] = width;
  }

  private int pairAfterColon() {
    int from = ++at;
    int value = digits(2);
    return at - from == 2 ? value : -1;
  }

  private void readFraction() {
    if ((peek(0) == '.' || peek(0) == ',') && isDigit(peek(1))) {
      at++;
      for (int scale = 100; isDigit(peek(0)); at++, scale /= 10) {
        millis += (peek(0) - '0') * scale;
      }
    }
  }

  private boolean readOffset() {
    int sign = peek(0) == '-' ? -1 : 1;
    int from = ++at;
    int hours = digits(2);
    if (at == from) {
      return false;
    }
    int minutes = peek(0) == ':' ? pairAfterColon() : digits(2);
    offsetMinutes = sign * (hours * 60 + minutes);
    return hours <= 18 && minutes >= 0 && minutes < 60;
  }

  private boolean readWord() {
    int from = at;
    while (Character.isLetter(peek(0))) {
      at++;
    }
    String word = text.substring(from, at).toLowerCase(Locale.ROOT);
    if (IGNORED_WORDS.contains(word)) {
      return true;
    }
    if (word.equals("am") || word.equals("pm")) {
      if (hour == NONE || hour > 12) {
        return false;
      }
      hour = hour % 12 + (word.equals("pm") ? 12 : 0);
      return true;
    }
    Integer zone = ZONES.get(word);
    if (zone != null) {
      offsetMinutes = offsetMinutes == NONE ? zone * 60 : offsetMinutes;
      return true;
    }
    Integer named = MONTHS.containsKey(word) ? MONTHS.get(word) : ForeignMonths.MONTHS.get(word);
    if (named == null || month != NONE) {
      return false;
    }
    month = named;
    return true;
  }

  /**
   * Decides which number is the year, month and day, and returns the local time in milliseconds.
   */
  private long resolveDate() {
    if (month != NONE) {
      if (count == 1 && widths[0] == 4) {
        return localMillis(0, month, 1);
      }
      if (count != 2) {
        return TimeParser.UNREADABLE;
      }
      return widths[0] == 4 ? localMillis(0, month, numbers[1]) : localMillis(1, month, numbers[0]);
    }
    if (count >= 2 && widths[0] == 4) {
      return localMillis(0, numbers[1], count == 3 ? numbers[2] : 1);
    }
    if (count < 3) {
      return TimeParser.UNREADABLE;
    }
    long dayFirst = localMillis(2, numbers[1], numbers[0]);
    long monthFirst = localMillis(2, numbers[0], numbers[1]);
    if (order != DateOrder.UNKNOWN) {
      return order == DateOrder.DAY_FIRST ? dayFirst : monthFirst;
    }
    if (dayFirst == TimeParser.UNREADABLE || dayFirst == monthFirst) {
      return monthFirst;
    }
    // Every country that writes 01.05.2026 puts the day first.
    return monthFirst == TimeParser.UNREADABLE || dotted ? dayFirst : TimeParser.AMBIGUOUS;
  }

  private long localMillis(int yearAt, int inMonth, int day) {
    int year = numbers[yearAt];
    if (widths[yearAt] == 2) {
      year += year < 70 ? 2000 : 1900;
    }
    return LocalTimeConverter.localMillis(
        year, inMonth, day, hour == NONE ? 0 : hour, minute, second);
  }

  private int digits(int most) {
    int value = 0;
    for (int i = 0; i < most && isDigit(peek(0)); i++) {
      value = value * 10 + text.charAt(at++) - '0';
    }
    return value;
  }

  private char peek(int ahead) {
    return at + ahead < text.length() ? text.charAt(at + ahead) : '\0';
  }
}
