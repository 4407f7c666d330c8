package dev.prefixmill.job.catalog;

import dev.prefixmill.text.SurfaceForm;
import java.util.regex.Pattern;
import org.jsoup.parser.Parser;

/** Takes out of a title what a shop's software put there. */
final class Titles {
  private static final Pattern STATUS_MARK =
      Pattern.compile("(?i)(?<=\\S) ?(?:[-*]{1,3} ?discontinued\\**|\\(discontinued\\))$");

  /** A feed that is made from an export may have been escaped a second time. */
  private static final int MAX_ESCAPES = 2;

  private Titles() {}

  static String decode(String exported) {
    String text = exported;
    for (int i = 0; i < MAX_ESCAPES && text.indexOf('&') >= 0; i++) {
      // Read as in an attribute, "R&D" and "black&notched" have no entity.
      text = Parser.unescapeEntities(text, true);
    }
    return SurfaceForm.clean(text);
  }

  static String withoutStatus(String title) {
    return STATUS_MARK.matcher(title).replaceFirst("");
  }
}
