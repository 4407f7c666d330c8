package dev.prefixmill.job.catalog;

import dev.prefixmill.text.SurfaceForm;
import java.util.regex.Pattern;
import org.jsoup.parser.Parser;

/** Takes out of a title what a shop's software put there. */
final class Titles {
  private static final Pattern STATUS_MARK =
      Pattern.compile("(?i)(?<=\\S) ?[-*]{1,3} ?discontinued$");

  private Titles() {}

  static String clean(String title) {
    // Read as in an attribute, "R&D" and "black&notched" have no entity.
    String decoded =
        title.indexOf('&') < 0 ? title : SurfaceForm.clean(Parser.unescapeEntities(title, true));
    return STATUS_MARK.matcher(decoded).replaceFirst("");
  }
}
