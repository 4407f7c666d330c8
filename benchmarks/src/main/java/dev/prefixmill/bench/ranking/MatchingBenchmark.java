package dev.prefixmill.bench.ranking;

import com.ibm.icu.text.Transliterator;
import dev.prefixmill.bench.lookup.Queries;
import dev.prefixmill.job.CompileJob;
import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.json.Json;
import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.spelling.Tokens;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.lucene.analysis.cn.smart.HMMChineseTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;

/**
 * How often a query is in the top 10 when it is typed in another way, and what the tokens weigh.
 */
public final class MatchingBenchmark {
  private static final int SAMPLE = 5000;

  /** A typed text, and the key that it should find. */
  private record Case(String typed, String meant) {}

  private final SparkRuntime spark;
  private final Path scratch;

  private MatchingBenchmark(SparkRuntime spark, Path scratch) {
    this.spark = spark;
    this.scratch = scratch;
  }

  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 2) {
      System.err.println("Arguments: SCRATCH-FOLDER DATA-FOLDER");
      System.exit(2);
    }
    SparkRuntime.configureLog(false);
    try (SparkRuntime spark = SparkRuntime.start(null, line -> {})) {
      new MatchingBenchmark(spark, Path.of(arguments[0])).run(Path.of(arguments[1]));
    }
  }

  private void run(Path data) throws IOException {
    List<Entry> web = Queries.read(data.resolve("web-queries.tsv.gz")).entries;
    System.out.println(
        "| Typed as | Cases | In the top 10 | Of those whose list had room |\n|---|---|---|---|");
    Version chinese =
        compile("chinese", web.stream().filter(MatchingBenchmark::isChinese).toList());
    report("Full pinyin", chinese, pinyin(sample(chinese)));
    report("Two inner words", chinese, innerWords(sample(chinese), " "));
    report("The same with no space", chinese, innerWords(sample(chinese), ""));
    Version hardware =
        compile(
            "hardware",
            Files.readAllLines(data.resolve("hardware-searches.txt")).stream()
                .map(line -> new Entry(line, line, 3))
                .toList());
    List<String> searches = sample(hardware);
    report(
        "Reordered with a slip, first half",
        hardware,
        slips(searches.subList(0, searches.size() / 2)));
    report(
        "Reordered with a slip, second half",
        hardware,
        slips(searches.subList(searches.size() / 2, searches.size())));
    growth(
        compile(
            "english",
            web.stream()
                .filter(entry -> Utf8.length(entry.text()) == entry.text().length())
                .toList()));
  }

  /** Compares a base with what it would be if its shards had no tokens. */
  private void growth(Version base) throws IOException {
    VersionBuilder plain = new VersionBuilder();
    base.forEach("", entry -> plain.add(entry.text(), entry.weight()));
    long without =
        plain.publish(Store.local(Files.createTempDirectory(scratch, "plain")), Layer.BASE).bytes();
    double added =
        (double) (base.shardFiles().stream().mapToLong(ShardFile::bytes).sum() - without);
    System.out.printf(
        Locale.ROOT,
        "%nFor the %,d queries in ASCII, the tokens add %.1f%% to the shards and %.1f%% to the base.%n",
        base.manifest().queries(),
        100 * added / (double) without,
        100 * added / ((double) base.manifest().bytes() - added));
  }

  private static List<String> sample(Version base) {
    List<String> keys = new ArrayList<>();
    base.forEach("", entry -> keys.add(entry.key()));
    Collections.shuffle(keys, new Random(1));
    return keys.subList(0, Math.min(SAMPLE, keys.size()));
  }

  private static List<Case> pinyin(List<String> keys) {
    Transliterator toPinyin = Transliterator.getInstance("Han-Latin; Latin-ASCII");
    return keys.stream()
        .map(key -> new Case(toPinyin.transliterate(key).replace(" ", ""), key))
        .toList();
  }

  /** The words come from Lucene's Smart Chinese tokenizer, which the job does not use. */
  private static List<Case> innerWords(List<String> keys, String between) throws IOException {
    List<Case> cases = new ArrayList<>();
    Random random = new Random(2);
    for (String key : keys) {
      List<String> words = new ArrayList<>();
      try (HMMChineseTokenizer tokenizer = new HMMChineseTokenizer()) {
        tokenizer.setReader(new StringReader(key));
        tokenizer.reset();
        while (tokenizer.incrementToken()) {
          words.add(tokenizer.getAttribute(CharTermAttribute.class).toString());
        }
      }
      List<String> inner =
          new ArrayList<>(
              words.stream().skip(1).filter(word -> word.length() > 1).distinct().toList());
      Collections.shuffle(inner, random);
      if (inner.size() >= 2) {
        cases.add(new Case(inner.get(0) + between + inner.get(1), key));
      }
    }
    return cases;
  }

  /** One letter of a word of four or more is dropped, added, replaced or swapped, at any place. */
  private static List<Case> slips(List<String> keys) {
    List<Case> cases = new ArrayList<>();
    Random random = new Random(3);
    for (String key : keys) {
      List<String> words = new ArrayList<>(List.of(Tokens.split(key)));
      Collections.rotate(words, 1 + random.nextInt(Math.max(1, words.size() - 1)));
      int[] longer =
          IntStream.range(0, words.size()).filter(i -> words.get(i).matches("[a-z]{4,}")).toArray();
      if (words.size() > 1 && longer.length > 0) {
        int at = longer[random.nextInt(longer.length)];
        words.set(at, slip(words.get(at), random));
        cases.add(new Case(String.join(" ", words), key));
      }
    }
    return cases;
  }

  private static String slip(String word, Random random) {
    StringBuilder typed = new StringBuilder(word);
    int at = random.nextInt(word.length());
    char letter = (char) ('a' + random.nextInt(26));
    switch (random.nextInt(4)) {
      case 0 -> typed.deleteCharAt(at);
      case 1 -> typed.insert(at, letter);
      case 2 -> typed.setCharAt(at, letter);
      default -> typed.deleteCharAt(at).insert(Math.max(0, at - 1), word.charAt(at));
    }
    return word.contentEquals(typed) ? slip(word, random) : typed.toString();
  }

  private static void report(String name, Version base, List<Case> cases) {
    SuggestIndex index = SuggestIndex.of(base, null, Rules.NONE);
    Lookup lookup = new Lookup();
    int found = 0;
    int withRoom = 0;
    int missed = 0;
    for (Case each : cases) {
      LookupResult list = lookup.suggest(index, LookupRequest.of(each.typed()), 0);
      boolean listed =
          IntStream.range(0, list.size()).anyMatch(i -> list.key(i).equals(each.meant()));
      boolean hadRoom = list.size() < LookupRequest.DEFAULT_LIMIT || list.composed(list.size() - 1);
      found += listed ? 1 : 0;
      withRoom += hadRoom ? 1 : 0;
      missed += hadRoom && !listed ? 1 : 0;
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %,d | %.1f%% | %.1f%% |%n",
        name,
        cases.size(),
        100.0 * found / cases.size(),
        100 - 100.0 * missed / withRoom);
  }

  private static boolean isChinese(Entry entry) {
    return entry.key().codePoints().anyMatch(Character::isIdeographic)
        && entry.key().chars().noneMatch(c -> c >= 'ぁ' && c <= 'ゖ');
  }

  /** Every query gets at least three people. The base stays mapped until the process ends. */
  private Version compile(String name, List<Entry> queries) throws IOException {
    Path log =
        Files.write(
            scratch.resolve(name + ".jsonl"),
            queries.stream()
                .map(
                    entry ->
                        Json.write(
                                Json.object(
                                    "query",
                                    entry.text(),
                                    "count",
                                    Math.max(3, (long) entry.weight())))
                            .replace("\n", ""))
                .toList());
    Store store = Store.local(scratch.resolve(name));
    CompileJob.run(
        spark,
        store,
        CompileOptions.of(
            List.of(log.toString()), ReadOptions.defaults(), CountPolicy.defaults(), null));
    return Objects.requireNonNull(store.openCurrent(Layer.BASE));
  }
}
