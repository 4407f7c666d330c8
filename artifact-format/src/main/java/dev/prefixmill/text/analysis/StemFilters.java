package dev.prefixmill.text.analysis;

import dev.prefixmill.text.Folding;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.ar.ArabicNormalizationFilter;
import org.apache.lucene.analysis.ar.ArabicStemFilter;
import org.apache.lucene.analysis.bg.BulgarianStemFilter;
import org.apache.lucene.analysis.bn.BengaliNormalizationFilter;
import org.apache.lucene.analysis.cz.CzechStemFilter;
import org.apache.lucene.analysis.de.GermanMinimalStemFilter;
import org.apache.lucene.analysis.el.GreekStemFilter;
import org.apache.lucene.analysis.es.SpanishPluralStemFilter;
import org.apache.lucene.analysis.fa.PersianStemFilter;
import org.apache.lucene.analysis.fr.FrenchMinimalStemFilter;
import org.apache.lucene.analysis.gl.GalicianMinimalStemFilter;
import org.apache.lucene.analysis.hi.HindiNormalizationFilter;
import org.apache.lucene.analysis.hu.HungarianLightStemFilter;
import org.apache.lucene.analysis.id.IndonesianStemFilter;
import org.apache.lucene.analysis.in.IndicNormalizationFilter;
import org.apache.lucene.analysis.it.ItalianLightStemFilter;
import org.apache.lucene.analysis.lv.LatvianStemFilter;
import org.apache.lucene.analysis.no.NorwegianLightStemFilter;
import org.apache.lucene.analysis.pt.PortugueseMinimalStemFilter;
import org.apache.lucene.analysis.ru.RussianLightStemFilter;
import org.apache.lucene.analysis.snowball.SnowballFilter;
import org.apache.lucene.analysis.sr.SerbianNormalizationFilter;
import org.apache.lucene.analysis.sv.SwedishLightStemFilter;
import org.apache.lucene.analysis.te.TeluguStemFilter;
import org.tartarus.snowball.SnowballStemmer;
import org.tartarus.snowball.ext.ArmenianStemmer;
import org.tartarus.snowball.ext.BasqueStemmer;
import org.tartarus.snowball.ext.CatalanStemmer;
import org.tartarus.snowball.ext.DanishStemmer;
import org.tartarus.snowball.ext.DutchStemmer;
import org.tartarus.snowball.ext.EstonianStemmer;
import org.tartarus.snowball.ext.FinnishStemmer;
import org.tartarus.snowball.ext.IrishStemmer;
import org.tartarus.snowball.ext.LithuanianStemmer;
import org.tartarus.snowball.ext.RomanianStemmer;
import org.tartarus.snowball.ext.TamilStemmer;
import org.tartarus.snowball.ext.TurkishStemmer;

/**
 * Lucene's stemmers, by language and by script. Each takes a folded word, and is not thread-safe.
 */
final class StemFilters {
  /** Lucene's Stempel needs the accents that folding drops, and guesses wildly without them. */
  private static final Pattern POLISH_ENDING = Pattern.compile("(?:ow|[aeioy])$");

  private StemFilters() {}

  static List<UnaryOperator<String>> of(Language language) {
    return switch (language) {
      case GERMAN -> filter(GermanMinimalStemFilter::new);
      case SPANISH -> filter(SpanishPluralStemFilter::new);
      case FRENCH -> filter(FrenchMinimalStemFilter::new);
      case ITALIAN -> filter(ItalianLightStemFilter::new);
      case PORTUGUESE -> filter(PortugueseMinimalStemFilter::new);
      case BASQUE -> snowball(new BasqueStemmer());
      case CATALAN -> snowball(new CatalanStemmer());
      case CZECH -> filter(CzechStemFilter::new);
      case DANISH -> snowball(new DanishStemmer());
      case DUTCH -> dutch();
      case ESTONIAN -> snowball(new EstonianStemmer());
      case FINNISH -> snowball(new FinnishStemmer());
      case GALICIAN -> filter(GalicianMinimalStemFilter::new);
      case HUNGARIAN -> filter(HungarianLightStemFilter::new);
      case INDONESIAN -> filter(in -> new IndonesianStemFilter(in, false));
      case IRISH -> snowball(new IrishStemmer());
      case LATVIAN -> filter(LatvianStemFilter::new);
      case LITHUANIAN -> snowball(new LithuanianStemmer());
      case NORWEGIAN -> filter(NorwegianLightStemFilter::new);
      case POLISH -> List.of(word -> POLISH_ENDING.matcher(word).replaceFirst(""));
      case ROMANIAN -> snowball(new RomanianStemmer());
      case SWEDISH -> filter(SwedishLightStemFilter::new);
      case TURKISH -> turkish();
      case BULGARIAN -> filter(BulgarianStemFilter::new);
      case SERBIAN -> serbian();
      case PERSIAN -> filter(PersianStemFilter::new);
      case CHINESE, JAPANESE -> List.of();
    };
  }

  static List<UnaryOperator<String>> of(Character.UnicodeScript script) {
    return switch (script) {
      case CYRILLIC -> filter(RussianLightStemFilter::new);
      case ARABIC -> filter(in -> new ArabicStemFilter(new ArabicNormalizationFilter(in)));
      case DEVANAGARI ->
          filter(in -> new HindiNormalizationFilter(new IndicNormalizationFilter(in)));
      case BENGALI ->
          filter(in -> new BengaliNormalizationFilter(new IndicNormalizationFilter(in)));
      case GREEK -> filter(GreekStemFilter::new);
      case ARMENIAN -> snowball(new ArmenianStemmer());
      case TAMIL -> snowball(new TamilStemmer());
      case TELUGU -> filter(TeluguStemFilter::new);
      default -> List.of();
    };
  }

  static Character.UnicodeScript scriptOf(Language language) {
    return switch (language) {
      case BULGARIAN, SERBIAN -> Character.UnicodeScript.CYRILLIC;
      case PERSIAN -> Character.UnicodeScript.ARABIC;
      default -> Character.UnicodeScript.LATIN;
    };
  }

  /** The stemmer leaves "mann" of "mannen", and "huiz" of "huizen". */
  private static List<UnaryOperator<String>> dutch() {
    UnaryOperator<String> stemmer = snowball(new DutchStemmer()).get(0);
    return List.of(
        word -> {
          String stem = stemmer.apply(word);
          int last = stem.length() - 1;
          if (last < 1 || stem.equals(word)) {
            return word;
          }
          char end = stem.charAt(last);
          return stem.substring(0, last)
              + (end == stem.charAt(last - 1) ? "" : end == 'z' ? "s" : end == 'v' ? "f" : end);
        });
  }

  /** The stemmer checks the harmony of the vowels, so those that folding changed are put back. */
  private static List<UnaryOperator<String>> turkish() {
    UnaryOperator<String> stem = snowball(new TurkishStemmer()).get(0);
    return List.of(
        word ->
            Folding.WITHOUT_ACCENTS.key(
                stem.apply(
                    word.lastIndexOf('a') > word.lastIndexOf('e')
                        ? word.replace('i', 'ı')
                        : word.replace('o', 'ö').replace('u', 'ü'))));
  }

  /** The letter ђ is typed as "dj", or as "đ", which folds to "d". */
  private static List<UnaryOperator<String>> serbian() {
    UnaryOperator<String> latin = filter(SerbianNormalizationFilter::new).get(0);
    return List.of(latin, word -> latin.apply(word.replace('ђ', 'д')));
  }

  private static List<UnaryOperator<String>> snowball(SnowballStemmer stemmer) {
    return filter(in -> new SnowballFilter(in, stemmer));
  }

  private static List<UnaryOperator<String>> filter(UnaryOperator<TokenStream> chain) {
    return List.of(new TermFilter(chain)::apply);
  }
}
