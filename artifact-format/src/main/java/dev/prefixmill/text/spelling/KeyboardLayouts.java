package dev.prefixmill.text.spelling;

import dev.prefixmill.text.WordTokenizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Retypes a text as if the keyboard had been in the other layout, from or to the American one. */
public final class KeyboardLayouts {
  private static final String QWERTY = "`qwertyuiop[]asdfghjkl;'zxcvbnm,./";

  /**
   * The same keys in Russian, Ukrainian, Greek, Hebrew, Arabic and Korean. A space is no letter.
   */
  private static final List<String> LAYOUTS =
      List.of(
          "ёйцукенгшщзхъфывапролджэячсмитьбю ",
          " йцукенгшщзхїфівапролджєячсмитьбю ",
          "  ςερτυθιοπ  ασδφγηξκλ  ζχψωβνμ   ",
          "   קראטוןםפ  שדגכעיחלךף זסבהנמצתץ ",
          "ذضصثقفغعهخحجدشسيبلاتنمكطئءؤر ىةوزظ",
          " ㅂㅈㄷㄱㅅㅛㅕㅑㅐㅔ  ㅁㄴㅇㄹㅎㅗㅓㅏㅣ  ㅋㅌㅊㅍㅠㅜㅡ   ");

  /** In Korean the shift key makes other letters. */
  private static final String SHIFTED = "QWERTOP";

  private static final String SHIFTED_JAMO = "ㅃㅉㄸㄲㅆㅒㅖ";

  private KeyboardLayouts() {}

  /**
   * What someone may have meant. Digits and spaces stay as they are.
   *
   * @param key the text after folding, which has Hangul as its keystrokes
   * @param startsWord whether any word starts with a letter, which spares retyping into a script
   *     that nobody uses
   */
  public static List<String> retype(String text, String key, Predicate<String> startsWord) {
    List<String> meant = new ArrayList<>();
    boolean latin = key.chars().allMatch(c -> c < 0x80);
    for (String layout : LAYOUTS) {
      boolean korean = layout.indexOf('ㅂ') >= 0;
      String from = korean ? QWERTY + SHIFTED : QWERTY;
      String to = korean ? layout + SHIFTED_JAMO : layout;
      String typed = !korean ? text.toLowerCase(Locale.ROOT) : latin ? text : key;
      String retyped =
          latin
              ? retype(typed.stripLeading(), from, to, startsWord)
              : retype(typed.stripLeading(), to, from, startsWord);
      if (retyped != null) {
        meant.add(retyped);
      }
    }
    return meant;
  }

  private static @Nullable String retype(
      String text, String from, String to, Predicate<String> startsWord) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == ' ' || c == '-' || WordTokenizer.isDigit(c)) {
        out.append(c);
        continue;
      }
      int key = from.indexOf(c) < 0 ? from.indexOf(Character.toLowerCase(c)) : from.indexOf(c);
      if (key < 0
          || to.charAt(key) == ' '
          || (i == 0 && !startsWord.test(to.substring(key, key + 1)))) {
        return null;
      }
      out.append(to.charAt(key));
    }
    return out.toString();
  }
}
