package dev.prefixmill.job.ingest.format;

/** Why a row did not become a query event or an item, in the words that the summary prints. */
public enum SkipReason {
  MALFORMED("not in the log's format", true, "check the file, or name its format with --format"),
  WRONG_WIDTH(
      "more or fewer columns than the table",
      true,
      "export it again with quotes around texts that hold the delimiter"),
  INVALID_BYTES("invalid bytes", true, "name the encoding with --encoding"),
  BAD_TIME(
      "unreadable time",
      true,
      "describe it with --time-format, or choose another column with --column time=NAME (or none)"),
  BAD_COUNT(
      "count is not a whole number up to 10^12",
      true,
      "choose another column with --column count=NAME (or none)"),
  BAD_CLICKS(
      "clicks are not a number", true, "choose another column with --column clicks=NAME (or none)"),
  BAD_RESULTS(
      "results are not a number",
      true,
      "choose another column with --column results=NAME (or none)"),
  LONG_LINE("line over 1 MB", false, "save the log with one record a line"),
  LONG_TEXT("text over 200 characters", false, "name the right column with --column query=NAME"),
  CUT_OFF("cut-off last line", false, "copy the file again"),
  FUTURE(
      "time over a day in the future",
      false,
      "check this machine's clock, or describe the times with --time-format"),
  NO_QUERY("no query", false, "name the right column with --column query=NAME"),
  ZERO_COUNT("count of zero", false, "choose another column with --column count=NAME (or none)"),
  PLACEHOLDER("placeholder or total", false, "export the search terms themselves"),
  OUTSIDE_TABLE("note or second table", false, "save the table of searches as a file of its own"),
  NOT_A_SEARCH("not a search", false, "name the search parameter with --param"),
  OTHER_PAGE("not on the search page", false, "name that page too, as in --param '/find?q'"),
  FAILED_REQUEST("failed or redirected request", false, "use a log that has successful searches"),
  CRAWLER("crawler or script", false, "use a log that has searches by people"),
  KEYSTROKE("request for suggestions", false, "use the log of the search page itself"),
  LATER_PAGE("later page of results", false, "use a log that has the first pages too"),
  MATCH_ALL("request for everything", false, "use a log that has searches for words"),
  INTERNAL_REQUEST(
      "shard, warming or health request", false, "use the log of the node that takes the searches"),
  NOT_PLAIN_TEXT(
      "not a simple text query", false, "log what visitors type, or use the site's access log"),
  NO_TITLE("no title", false, "name the right column with --catalog-column title=NAME"),
  LONG_TITLE(
      "title or context over 200 characters",
      false,
      "shorten them, or name the right column with --catalog-column title=NAME"),
  BAD_WEIGHT(
      "weight is not a number from 0 to 10^12",
      true,
      "choose another column with --catalog-column weight=NAME (or none)"),
  BAD_RECORD("not a whole record", true, "check the file, or export it again"),
  BAD_URL(
      "url or image is not an http(s) or relative URL of up to 2,000 characters",
      false,
      "correct the links, or give --catalog-column url=NAME or image=NAME (or none)");

  private final String description;
  private final boolean unreadable;
  private final String remedy;

  SkipReason(String description, boolean unreadable, String remedy) {
    this.description = description;
    this.unreadable = unreadable;
    this.remedy = remedy;
  }

  public String description() {
    return description;
  }

  /** Whether the row could not be understood, rather than understood and left out. */
  public boolean isUnreadable() {
    return unreadable;
  }

  /** What to do when most rows are skipped for this reason. */
  public String remedy() {
    return remedy;
  }
}
