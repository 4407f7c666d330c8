package dev.prefixmill.text.safety;

import dev.prefixmill.text.WordTokenizer;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Recognises what nobody would want suggested: a scanner's probes, the placeholders that a template
 * or a script failed to fill, bare punctuation, and pasted lists of product numbers. Each rule for
 * a probe needs the syntax of an attack and not just its words, so that a question about a tag or a
 * statement stays.
 */
public final class Junk {
  private static final List<GatedPattern> RULES =
      List.of(
          // Cross-site scripting.
          GatedPattern.of(
              "< %3c &lt;",
              "<script[^>]*+>[^ ].*[(<=]|<script [^>]*src ?= ?[\"']?(?:https?:)?//",
              "^['\"]? ?>.*<[a-z/]|</script><|<[a-z]++[ /][^>]*\\bon[a-z]{4,} ?=",
              "<(?:iframe|svg|embed|object) [^>]*(?:src|data) ?= ?[\"']?(?:https?|javascript|data):",
              "(?:%3c|&lt;)/?(?:script|svg|img)|<!(?:entity|doctype) [^>]*\\bsystem\\b",
              "<!--#exec|<\\?php [a-z_]++\\("),
          GatedPattern.of("=", "['\"] ?on(?:error|load|mouseover|focus) ?= ?[^ ]"),
          GatedPattern.of(
              "alert prompt confirm javascript:",
              "\\b(?:alert|prompt|confirm)(?:\\((?:\\d++|['\"/]xss|document\\.(?:cookie|domain))|'\\d+')",
              "javascript:(?!void)[a-z.]++\\("),
          // SQL injection.
          GatedPattern.of(
              "=",
              "(?:['\")]|^-?\\d++ ) ?(?:or|and|xor|\\|\\|) ?\\(?['\"]?[\\w+*-]*+['\"]? ?= ?"
                  + "['\"]?[\\w+*-]*+['\"]? ?(?:--|#|/\\*|\\)|$|and |or |limit )",
              "['\"] ?(?:and|or) ?\\(?\\d++ ?="),
          GatedPattern.of(
              "select ;",
              "(?:['\")]|^-?\\d++) ?\\)* ?union(?: all| distinct)? select",
              "(?:['\")]|^-?\\d++) ?\\)* ?; ?(?:drop|delete|insert|update|select|exec|declare|shutdown)\\b",
              "union (?:all )?select (?:null,|\\d+,)|['\"] ?(?:and|or) ?\\(?select"),
          GatedPattern.of(
              "-- # /*", "['\"]\\)* ?(?:--[ -]*|#|/\\*)$|/\\*\\*/| order by \\d+ ?(?:--|#)"),
          GatedPattern.of(
              "sleep( benchmark( extractvalue( updatexml( waitfor dbms_pipe",
              "(?:\\b(?:and|or|xor|select)|['\"(,;|])[ (]*+(?:sleep|pg_sleep|benchmark|extractvalue|updatexml)\\([\\d(]",
              "waitfor delay '|dbms_pipe\\.receive_message\\("),
          // Paths, commands and the hosts that scanners report to.
          GatedPattern.of(".. %", "(?:\\.\\.[/\\\\]++){2}|%2e%2e|\\.\\.%(?:2f|5c|c0)|%00|%0d%0a"),
          GatedPattern.of(
              ":// /etc/ /proc/ win.ini web.xml",
              "(?:php|expect|gopher|file)://[a-z/]*(?:filter|etc|input|id)",
              "^/++(?:etc/(?:passwd|shadow)|proc/self/)|[/\\\\]win\\.ini|web-inf[/\\\\]web\\.xml"),
          GatedPattern.of(
              "; | & $(",
              "(?:^['\"\\w]{0,3} ?(?:;|\\|{1,2}|&{1,2})|\\$\\() ?"
                  + "(?:cat /|id$|whoami|uname|ls -|ping -|nslookup |wget |curl http|sleep \\d|echo \\w{6})"),
          GatedPattern.of(
              "bxss oastify burpcollab", "bxss\\.me|oastify\\.com|burpcollaborator\\.net"),
          // Template injection.
          GatedPattern.of(
              "{ <% __proto__",
              "\\$\\{(?:jndi|env|lower|upper|@|\\$|::)|__proto__[\\[.]",
              "(?:[$#*@]\\{|\\{\\{|<%=) ?\\d++ ?[*+-] ?'?\\d"),
          // Placeholders.
          GatedPattern.of(
              "{ % [ < $ _",
              "search_term_string|\\[object [a-z]++\\]$|\\{searchterms\\??\\}",
              "^(?:[$#%]?\\{++ ?[\\w.:|() -]*+\\}++|<%.*%>|%7b.*%7d)$",
              "^(?:%(?:\\d\\$)?[sd@]|%\\(\\w++\\)s|%%?\\w++%%?)$",
              "^[\\[<$_]++(?:search[_ ]?)?(?:query|keywords?|terms?|search|q)[\\]>_]*+$"));

  /** An emoji is a symbol of another category, and can be searched for. */
  private static final Pattern PUNCTUATION = Pattern.compile("[\\p{P}\\p{Punct} ]++");

  private static final int LEAST_DIGITS_IN_A_LIST = 12;
  private static final String CODE = "(?=[a-z-]{0,4}+\\d{5})[a-z\\d-]++";

  /** People compare two sets or three graphics cards, whose numbers are shorter. */
  private static final Pattern NUMBER_LIST =
      Pattern.compile(
          "(?<![^ ,;|])(?:\\d{6,}+[ ,;|]++\\d{6,}+|(?:%s[ ,;|]++){2}%s)(?![^ ,;|])"
              .formatted(CODE, CODE));

  private Junk() {}

  /** Whether a key is junk even without its allowed words. */
  public static boolean matches(String key, Allowlist allowed) {
    return matches(key) && matches(allowed.remainder(key));
  }

  private static boolean matches(String key) {
    boolean signs = false;
    boolean words = false;
    int digits = 0;
    for (int i = 0; i < key.length(); i++) {
      char c = key.charAt(i);
      if (WordTokenizer.isDigit(c)) {
        digits++;
      } else if (c >= 'a' && c <= 'z') {
        words = true;
      } else {
        signs |= c != ' ' && c < 0x80;
      }
    }
    return (!words && digits == 0 && PUNCTUATION.matcher(key).matches())
        || (digits >= LEAST_DIGITS_IN_A_LIST && NUMBER_LIST.matcher(key).find())
        || (signs && RULES.stream().anyMatch(rule -> rule.isFoundIn(key)));
  }
}
