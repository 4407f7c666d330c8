package dev.prefixmill.job.analysis;

import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.Language;
import dev.prefixmill.text.spelling.OrdinaryWords;
import dev.prefixmill.text.spelling.Tokens;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import opennlp.tools.langdetect.LanguageDetectorME;
import opennlp.tools.langdetect.LanguageDetectorModel;
import org.jspecify.annotations.Nullable;

/** Tells which language most of a log is in, with OpenNLP's detector. */
final class MainLanguage {
  private static final int LEAST_WORDS = 4;

  /** The detector reads about as many. */
  private static final int MAX_WORDS = 1200;

  /** With this share of everyday English words, a log is spared the second that loading takes. */
  private static final double PLAINLY_ENGLISH = 0.5;

  /** How many times likelier than English another language has to be. */
  private static final double MARGIN = 1.5;

  /** These have no stemmer of their own here, and must not pass for a neighbour that has. */
  private static final List<String> OTHERS = List.of("eng", "rus", "ukr", "ara", "urd", "vie");

  private static SoftReference<LanguageDetectorModel> loaded = new SoftReference<>(null);

  private MainLanguage() {}

  /**
   * Takes texts with their accents, commonest first. It is null for English, or if it is unclear.
   */
  static @Nullable Language of(List<String> texts) {
    List<String> words = new ArrayList<>();
    int unspaced = 0;
    for (int i = 0; i < texts.size() && words.size() < MAX_WORDS; i++) {
      for (String word : Tokens.words(texts.get(i).toLowerCase(Locale.ROOT))) {
        if (WordTokenizer.hasUnspaced(word)) {
          unspaced++;
        } else if (word.length() > 1 && Tokens.isAlphabetic(word)) {
          words.add(word);
        }
      }
    }
    long english = words.stream().filter(OrdinaryWords::contains).count();
    return words.size() < Math.max(LEAST_WORDS, unspaced)
            || english > PLAINLY_ENGLISH * words.size()
        ? null
        : detect(String.join(" ", words));
  }

  private static @Nullable Language detect(String text) {
    Map<String, Double> chances = new HashMap<>();
    for (var guess : new LanguageDetectorME(model()).predictLanguages(text)) {
      chances.put(guess.getLang(), guess.getConfidence());
    }
    Language best = null;
    double needed = MARGIN * chances.getOrDefault("eng", 0.0);
    for (String other : OTHERS) {
      needed = Math.max(needed, chances.getOrDefault(other, 0.0));
    }
    for (Language language : Language.values()) {
      double chance = chances.getOrDefault(language.locale().getISO3Language(), 0.0);
      if (chance > needed) {
        best = language;
        needed = chance;
      }
    }
    return best;
  }

  private static synchronized LanguageDetectorModel model() {
    LanguageDetectorModel model = loaded.get();
    if (model == null) {
      try (InputStream in = MainLanguage.class.getResourceAsStream("/langdetect-183.bin")) {
        model = new LanguageDetectorModel(Objects.requireNonNull(in));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      loaded = new SoftReference<>(model);
    }
    return model;
  }
}
