package dev.prefixmill.text;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.lang.UCharacterCategory;
import com.ibm.icu.lang.UScript;
import com.ibm.icu.text.Normalizer2;

/**
 * Folds one cluster, which is a character with its combining marks. It applies Unicode NFKC case
 * folding, and then unifies punctuation, digits, kana and Hangul and optionally strips accents.
 * {@link Folding} splits text into clusters.
 */
final class CharacterFolder {
  private static final Normalizer2 NFKC_CASEFOLD = Normalizer2.getNFKCCasefoldInstance();
  private static final Normalizer2 NFD = Normalizer2.getNFDInstance();
  private static final Normalizer2 NFC = Normalizer2.getNFCInstance();

  private CharacterFolder() {}

  /** Whether a character belongs to the cluster before it. */
  static boolean attaches(int c) {
    return !HangulKeystrokes.isJamo(c)
        && (!NFKC_CASEFOLD.hasBoundaryBefore(c) || isMark(c))
        && !SurfaceForm.isSpace(c);
  }

  static String fold(String cluster, boolean keepAccents) {
    String decomposed =
        NFD.normalize(NFKC_CASEFOLD.normalize(NFD.normalize(normalizeSymbols(cluster))));
    StringBuilder out = new StringBuilder();
    int base = ' ';
    for (int i = 0; i < decomposed.length(); ) {
      int c = decomposed.codePointAt(i);
      i += Character.charCount(c);
      if (!isMark(c)) {
        base = c;
        append(out, c, keepAccents);
      } else if (!isNoise(base, c) && (keepAccents || !isOptional(base, c))) {
        out.appendCodePoint(c);
      }
    }
    return NFC.normalize(out);
  }

  /** Runs before NFKC, which would turn an acute accent used as an apostrophe into a space. */
  private static String normalizeSymbols(String cluster) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < cluster.length(); ) {
      int c = cluster.codePointAt(i);
      i += Character.charCount(c);
      if (SurfaceForm.isSpace(c)) {
        out.append(' ');
      } else if (c == '´') {
        out.append('\'');
      } else if (c == '゛' || c == '゜') {
        out.append(c == '゛' ? '\u3099' : '\u309A');
      } else if (!SurfaceForm.isInvisible(c) && c != '™' && c != '®' && c != '℠') {
        out.appendCodePoint(c);
      }
    }
    return out.toString();
  }

  private static void append(StringBuilder out, int c, boolean keepAccents) {
    switch (c) {
      case '‘', '’', '‚', '‛', 'ʼ', 'ʻ', '′', '`', '׳' -> out.append('\'');
      case '“', '”', '„', '‟', '«', '»', '״' -> out.append('"');
      case '‐', '‒', '–', '—', '―', '−' -> out.append('-');
      case '⁄' -> out.append('/');
      case 'œ' -> out.append("oe");
      case 'ـ' -> {} // Tatweel only stretches a word.
      case 'ک' -> out.append('ك'); // The Persian and Arabic keyboards differ on these two.
      case 'ی' -> out.append('ي');
      default -> {
        if (HangulKeystrokes.isJamo(c)) {
          out.append(HangulKeystrokes.keystrokes(c));
        } else if ((c >= 'ァ' && c <= 'ヶ') || c == 'ヽ') {
          out.append((char) (c - 'ァ' + 'ぁ'));
        } else if (UCharacter.getType(c) == UCharacterCategory.DECIMAL_DIGIT_NUMBER) {
          out.append(UCharacter.digit(c, 10));
        } else {
          out.append(keepAccents ? Character.toString(c) : plainLetter(c));
        }
      }
    }
  }

  /** Maps the letters that have no Unicode decomposition into a base letter and an accent. */
  private static String plainLetter(int c) {
    return switch (c) {
      case 'æ' -> "ae";
      case 'ø' -> "o";
      case 'đ', 'ð' -> "d";
      case 'ħ' -> "h";
      case 'ı' -> "i";
      case 'ł' -> "l";
      case 'ŧ' -> "t";
      case 'þ' -> "th";
      case 'ٱ' -> "ا";
      case 'ى' -> "ي";
      case 'ة' -> "ه";
      default -> Character.toString(c);
    };
  }

  /**
   * Marks that are always dropped: the dot left by lower-casing İ, and the frame of a keycap emoji.
   */
  private static boolean isNoise(int base, int mark) {
    return (base == 'i' && mark == 0x307) || mark == 0x20E3;
  }

  /**
   * Whether people commonly omit this mark when typing. In kana, Thai and Indic scripts a mark
   * makes a different letter.
   */
  private static boolean isOptional(int base, int mark) {
    int script = UScript.getScript(base);
    if (UScript.getScript(mark) != UScript.INHERITED && UScript.getScript(mark) != script) {
      return false;
    }
    return switch (script) {
      case UScript.LATIN, UScript.GREEK, UScript.ARABIC, UScript.HEBREW, UScript.SYRIAC -> true;
      case UScript.CYRILLIC -> isStress(base, mark) || (base == 'е' && mark == 0x308);
      default -> base < 0x80 || base == 'ـ';
    };
  }

  /** An acute on г or к is no stress mark: it makes the Macedonian letters ѓ and ќ. */
  private static boolean isStress(int base, int mark) {
    return (mark == 0x300 || mark == 0x301) && base != 'г' && base != 'к';
  }

  static boolean isMark(int c) {
    int type = UCharacter.getType(c);
    return type == UCharacterCategory.NON_SPACING_MARK
        || type == UCharacterCategory.COMBINING_SPACING_MARK
        || type == UCharacterCategory.ENCLOSING_MARK;
  }
}
