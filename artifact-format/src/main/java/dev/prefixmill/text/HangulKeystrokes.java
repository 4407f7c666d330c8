package dev.prefixmill.text;

/**
 * Spells Hangul as the keys pressed on a two-set keyboard. While 사과 is typed the box shows ㅅ, 사, 삭
 * and 사고; as keystrokes each is a prefix of the next.
 */
final class HangulKeystrokes {
  private static final String[] LEADS = keys("ㄱ ㄲ ㄴ ㄷ ㄸ ㄹ ㅁ ㅂ ㅃ ㅅ ㅆ ㅇ ㅈ ㅉ ㅊ ㅋ ㅌ ㅍ ㅎ");
  private static final String[] VOWELS = keys("ㅏ ㅐ ㅑ ㅒ ㅓ ㅔ ㅕ ㅖ ㅗ ㅗㅏ ㅗㅐ ㅗㅣ ㅛ ㅜ ㅜㅓ ㅜㅔ ㅜㅣ ㅠ ㅡ ㅡㅣ ㅣ");
  private static final String[] FINALS =
      keys("ㄱ ㄲ ㄱㅅ ㄴ ㄴㅈ ㄴㅎ ㄷ ㄹ ㄹㄱ ㄹㅁ ㄹㅂ ㄹㅅ ㄹㅌ ㄹㅍ ㄹㅎ ㅁ ㅂ ㅂㅅ ㅅ ㅆ ㅇ ㅈ ㅊ ㅋ ㅌ ㅍ ㅎ");

  private HangulKeystrokes() {}

  static boolean isJamo(int c) {
    return (c >= 0x1100 && c <= 0x11FF) || (c >= 0x3131 && c <= 0x318E);
  }

  /** The keys for one conjoining jamo, which is what NFKC and NFD make of all Hangul. */
  static String keystrokes(int jamo) {
    if (jamo >= 0x1100 && jamo <= 0x1112) {
      return LEADS[jamo - 0x1100];
    }
    if (jamo >= 0x1161 && jamo <= 0x1175) {
      return VOWELS[jamo - 0x1161];
    }
    if (jamo >= 0x11A8 && jamo <= 0x11C2) {
      return FINALS[jamo - 0x11A8];
    }
    // NFKC gives these two clusters, typed alone, as archaic leads.
    return jamo == 0x111A ? "ㄹㅎ" : jamo == 0x1121 ? "ㅂㅅ" : Character.toString(jamo);
  }

  private static String[] keys(String list) {
    return list.split(" ", -1);
  }
}
