package dev.prefixmill.bench.lookup;

import dev.prefixmill.shard.Entry;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.lucene.analysis.core.WhitespaceAnalyzer;
import org.apache.lucene.search.suggest.InputIterator;
import org.apache.lucene.search.suggest.Lookup;
import org.apache.lucene.search.suggest.analyzing.AnalyzingInfixSuggester;
import org.apache.lucene.search.suggest.analyzing.FreeTextSuggester;
import org.apache.lucene.search.suggest.analyzing.FuzzySuggester;
import org.apache.lucene.search.suggest.fst.WFSTCompletionLookup;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Builds and loads Lucene's suggesters. They have their default settings, except that they rank by
 * weight alone.
 */
final class LuceneSuggesters {
  static final String WFST = "wfst";
  static final String FUZZY = "fuzzy";
  static final String INFIX = "infix";

  private LuceneSuggesters() {}

  static void build(List<Entry> entries, Path folder) throws IOException {
    store(newWfst(), entries, folder.resolve(WFST));
    store(newFuzzy(1), entries, folder.resolve(FUZZY));
    try (AnalyzingInfixSuggester infix = infix(folder)) {
      infix.build(new Input(entries));
    }
  }

  static Lookup wfst(Path folder) throws IOException {
    return load(newWfst(), folder.resolve(WFST));
  }

  static Lookup fuzzy(Path folder, int edits) throws IOException {
    return load(newFuzzy(edits), folder.resolve(FUZZY));
  }

  static AnalyzingInfixSuggester infix(Path folder) throws IOException {
    return new AnalyzingInfixSuggester(
        new MMapDirectory(folder.resolve(INFIX)), new WhitespaceAnalyzer());
  }

  /** A model of trigrams, which takes one entry for each search. */
  static Lookup freeText(List<Entry> searches) throws IOException {
    WhitespaceAnalyzer analyzer = new WhitespaceAnalyzer();
    Lookup suggester = new FreeTextSuggester(analyzer, analyzer, 3, (byte) ' ');
    suggester.build(new Input(searches));
    return suggester;
  }

  static List<String> texts(Lookup suggester, String typed) throws IOException {
    return suggester.lookup(typed, false, 10).stream()
        .map(result -> result.key.toString())
        .toList();
  }

  private static Lookup newWfst() {
    return new WFSTCompletionLookup(new ByteBuffersDirectory(), WFST, /* exactFirst= */ false);
  }

  private static Lookup newFuzzy(int edits) {
    WhitespaceAnalyzer analyzer = new WhitespaceAnalyzer();
    return new FuzzySuggester(
        new ByteBuffersDirectory(),
        FUZZY,
        analyzer,
        analyzer,
        FuzzySuggester.PRESERVE_SEP,
        256,
        -1,
        true,
        edits,
        FuzzySuggester.DEFAULT_TRANSPOSITIONS,
        FuzzySuggester.DEFAULT_NON_FUZZY_PREFIX,
        FuzzySuggester.DEFAULT_MIN_FUZZY_LENGTH,
        FuzzySuggester.DEFAULT_UNICODE_AWARE);
  }

  private static void store(Lookup suggester, List<Entry> entries, Path file) throws IOException {
    suggester.build(new Input(entries));
    try (OutputStream out = Files.newOutputStream(file)) {
      suggester.store(out);
    }
  }

  private static Lookup load(Lookup suggester, Path file) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      suggester.load(in);
    }
    return suggester;
  }

  private static final class Input implements InputIterator {
    private final Iterator<Entry> entries;
    private long weight;

    Input(List<Entry> entries) {
      this.entries = entries.iterator();
    }

    @Override
    public @Nullable BytesRef next() {
      if (!entries.hasNext()) {
        return null;
      }
      Entry entry = entries.next();
      weight = (long) entry.weight();
      return new BytesRef(entry.key());
    }

    @Override
    public long weight() {
      return weight;
    }

    @Override
    public @Nullable BytesRef payload() {
      return null;
    }

    @Override
    public boolean hasPayloads() {
      return false;
    }

    @Override
    public @Nullable Set<BytesRef> contexts() {
      return null;
    }

    @Override
    public boolean hasContexts() {
      return false;
    }
  }
}
