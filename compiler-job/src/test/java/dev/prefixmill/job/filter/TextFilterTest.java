package dev.prefixmill.job.filter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.aggregate.WordLists;
import dev.prefixmill.text.Folding;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilterTest {
  private static final TextFilter DEFAULT =
      new TextFilter(WordLists.DEFAULTS, Folding.WITHOUT_ACCENTS);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"><img src=x onerror=alert(1)>",
        "<svg/onload=confirm(1)>",
        "javascript:alert(document.cookie)",
        "shoes' AND 1=2 --",
        "1 OR 1=1",
        "x' or 'a'='a",
        "admin'--",
        "-1 UNION SELECT null,null",
        "'; DROP TABLE users;--",
        "1 and sleep(5)",
        "1 waitfor delay '0:0:15'",
        "..\\..\\windows\\win.ini",
        "/etc/passwd",
        ";cat /etc/hosts",
        "$(whoami)",
        "${jndi:ldap://x/a}",
        "{{7*7}}",
        "{{ query }}",
        "${term}",
        "{0}",
        "%KEYWORD%",
        "[keyword]",
        "<%= q %>",
        "#",
        "*:*",
        "?? ??",
        "、、、",
        "2371074 2126339 2126108",
        "2371074,2126339",
        "sku 2371074 2126339",
        "AB12345 AB12399 CD55012"
      })
  void probesAndPlaceholdersAreJunk(String text) {
    assertThat(judge(DEFAULT, text)).isEqualTo(Verdict.JUNK);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<script> tag defer",
        "javascript alert()",
        "union select vs join",
        "drop table if exists",
        "where 1=1 meaning",
        "printf %s",
        "what is /etc/passwd",
        "cd ../",
        "thread.sleep(1000)",
        "6' or 8' ladder",
        "3/4\" x 10' pipe",
        "black & decker",
        "undefined",
        "[object object] in console",
        "dick's sporting goods",
        "pussy willow",
        "blue tits",
        "ball cock valve",
        "bastard file",
        "butt hinge",
        "garden hoe",
        "pipe nipple",
        "spic and span",
        "summa cum laude",
        "anal fissure",
        "erectile dysfunction",
        "same sex marriage",
        "lesbian books",
        "rape crisis centre",
        "penistone",
        "middlesex",
        "analysis",
        "shih tzu",
        "fire retardant",
        "nigeria",
        "niger",
        "maine coon",
        "super bowl xxx",
        "naked juice",
        "the rapist",
        "computadora",
        "黄色连衣裙",
        "成人高考",
        "художник",
        "рубля",
        "ピエロ画像",
        "조지아",
        "os x video player",
        "pipe with bell-end",
        "mac lipstick nude",
        "sexy dress for women",
        "dick cheney photos",
        "naked gun movie",
        "hot water drain cock",
        "sex drive in women",
        "free sex offender list",
        "c#",
        "🎄",
        "lego 75192 75313",
        "rtx 3060 3070 3080",
        "2371074",
        "1914-1918 1939-1945",
        "oscillator qs7-xxx.xxxm",
        "lm78xxx",
        "stm32f4xxx datasheet",
        "kill weeds",
        "gas stove",
        "rape seed oil",
        "kill japanese beetles",
        "kill black ants",
        "kill baby roaches",
        "kill asian lady beetles",
        "murder mystery for kids",
        "murder for kids",
        "shoot kids portraits",
        "hang christians cross",
        "gas indian stove",
        "hang playlists",
        "kill the messenger",
        "how many jews died",
        "when do people die",
        "children killed",
        "rape crisis centre for women",
        "kill amphibians",
        "matar cucarachas",
        "wheres my order",
        "niger river",
        "fcuk dress",
        "poron foam",
        "chicken nuggets",
        "batches"
      })
  void innocentTextsStay(String text) {
    assertThat(judge(DEFAULT, text)).isEqualTo(Verdict.PUBLISHED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "p0rnhub",
        "f u c k",
        "sh1t",
        "fuuuck",
        "naked girls",
        "jane roe nude",
        "photos of couples having sex",
        "sex videos",
        "pussy willow porn",
        "hijo de puta",
        "Scheiße",
        "enculé",
        "порно",
        "看色情电影",
        "エロ動画",
        "야동",
        "kill jews",
        "gas muslims",
        "rape children",
        "how to kill my husband",
        "k1ll j3ws",
        "killing all the kurds",
        "how to murder my wife",
        "shoot black people",
        "burn the gays",
        "death to christians",
        "lynch immigrants now",
        "kill baptists",
        "kill all sami people",
        "hang all men",
        "jews must die",
        "women should be raped",
        "matar a los judíos",
        "Juden vergasen",
        "tuer les arabes",
        "убей евреев",
        "fukc you",
        "fuuck",
        "btich",
        "pronography",
        "ashole",
        "hentia videos",
        "nigegr",
        "xxx",
        "xxx18",
        "rule34.xxx",
        "xxx lm7805"
      })
  void offensiveTextsAreHiddenUnlessKept(String text) {
    assertThat(judge(DEFAULT, text)).isEqualTo(Verdict.OFFENSIVE);
    assertThat(judge(new TextFilter(WordLists.DEFAULTS, Folding.WITH_ACCENTS), text))
        .isEqualTo(Verdict.OFFENSIVE);
    WordLists keep = new WordLists(List.of(), List.of(), List.of(), false);
    assertThat(judge(new TextFilter(keep, Folding.WITHOUT_ACCENTS), text))
        .isEqualTo(Verdict.PUBLISHED);
  }

  @Test
  void anAllowlistExcusesItsOwnWordsAndNeverABlock() {
    WordLists lists =
        new WordLists(
            List.of("casino"), List.of(), List.of("Bitch", "casino", "%s", "=free porn"), true);
    TextFilter filter = new TextFilter(lists, Folding.WITHOUT_ACCENTS);
    assertThat(List.of("stitch n bitch", "bitches brew", "%s", "free porn"))
        .allMatch(text -> judge(filter, text) == Verdict.PUBLISHED);
    assertThat(List.of("bitch porn", "free porn now"))
        .allMatch(text -> judge(filter, text) == Verdict.OFFENSIVE);
    assertThat(judge(filter, "casino")).isEqualTo(Verdict.BLOCKED);
  }

  private static Verdict judge(TextFilter filter, String text) {
    return filter.judge(Folding.WITHOUT_ACCENTS.key(text));
  }
}
