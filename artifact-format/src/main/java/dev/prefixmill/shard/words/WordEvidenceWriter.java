package dev.prefixmill.shard.words;

import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.IntList;
import dev.prefixmill.text.Plurals;
import dev.prefixmill.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Writes the file that {@link WordEvidence} reads. The bytes do not depend on the order in which
 * things are added, except that a pair must follow its words.
 */
public final class WordEvidenceWriter {
  private static final int MAX_COUNT = 0xFFFF;
  private static final int LONGEST_WORD = 40;

  // Until the file is written, words are numbered in the order of their arrival.
  private final Map<String, Integer> numbers = new HashMap<>();
  private final IntList uses = new IntList();
  private final IntList endings = new IntList();

  /** Two words and a count for each pair. */
  private final IntList pairs = new IntList();

  private record Title(long hash, int head, int from, int to) {}

  private final List<Title> titles = new ArrayList<>();
  private final IntList titleWords = new IntList();
  private final ClosingWords closing = new ClosingWords();
  private final Set<String> vague = new HashSet<>();
  private boolean sampled;

  /** Adds a word, with how many queries have it and how many end with it. */
  public void addWord(String word, long queries, long ended) {
    int number = numberOf(word);
    uses.set(number, (int) Math.min(queries, Integer.MAX_VALUE));
    endings.set(number, (int) Math.min(ended, Integer.MAX_VALUE));
  }

  /** Adds two words that some more queries have together. It is ignored if either is unknown. */
  public void addPair(String word, String other, long queries) {
    Integer first = numbers.get(word);
    Integer second = numbers.get(other);
    if (first != null && second != null) {
      pairs.add(first);
      pairs.add(second);
      pairs.add((int) Math.min(queries, MAX_COUNT));
    }
  }

  /** Adds a title with its head noun and its brand, which may be empty. All are folded. */
  public void addTitle(String key, String head, String brand) {
    closing.add(key, head, brand);
    int from = titleWords.size();
    TitleWords.split(key + ' ' + brand, this::addTitleWord);
    int number = head.isEmpty() ? WordIds.UNKNOWN : numberOf(head);
    titles.add(
        new Title(WordIds.hash(key + '\t' + head + '\t' + brand), number, from, titleWords.size()));
  }

  /** Notes a head noun that says little without the word before it. */
  public void addVagueHead(String head) {
    vague.add(head);
  }

  /** Says that the titles are only some of the catalogue's. */
  public void markTitlesAsSample() {
    sampled = true;
  }

  public int words() {
    return numbers.size();
  }

  public byte[] toBytes() {
    if (words() > WordIds.MAX_WORDS) {
      throw new IllegalStateException("more words than ids");
    }
    List<String> sorted = numbers.keySet().stream().sorted(Utf8.ORDER).toList();
    int[] numberOfId = sorted.stream().mapToInt(this::numberOf).toArray();
    int[] ids = new int[numberOfId.length];
    long[] totals = new long[ids.length + 1];
    for (int id = 0; id < ids.length; id++) {
      ids[numberOfId[id]] = id;
      totals[id + 1] = totals[id] + uses.get(numberOfId[id]);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ContainerWriter out = new ContainerWriter(bytes);
    try {
      WordIds.write(sorted, out);
      out.write("uses", totals.length, id -> totals[id]);
      out.write("endings", ids.length, id -> endings.get(numberOfId[id]));
      writePairs(ids, out);
      if (!titles.isEmpty()) {
        writeTitles(ids, stems(sorted, ids), out);
        out.write(
            "unfinished",
            ids.length,
            id ->
                TitleWords.Ending.ALL.indexOf(
                    vague.contains(sorted.get(id))
                        ? TitleWords.Ending.CLOSES_VAGUELY
                        : closing.endingOf(sorted.get(id))));
      }
      out.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private void addTitleWord(String word) {
    if (word.length() <= LONGEST_WORD) {
      titleWords.add(numberOf(word));
    }
  }

  private int numberOf(String word) {
    return numbers.computeIfAbsent(
        word,
        unused -> {
          uses.add(0);
          endings.add(0);
          return uses.size() - 1;
        });
  }

  /** Each cell is sorted as its owner, its partner and its count, in 22, 22 and 16 bits. */
  private void writePairs(int[] ids, ContainerWriter out) throws IOException {
    long[] cells = new long[pairs.size() / 3 * 2];
    int[] starts = new int[ids.length + 1];
    for (int cell = 0; cell < cells.length; cell++) {
      int pair = cell / 2 * 3;
      int owner = ids[pairs.get(pair + cell % 2)];
      long partner = ids[pairs.get(pair + 1 - cell % 2)];
      cells[cell] = (long) owner << 38 | partner << 16 | pairs.get(pair + 2);
    }
    Arrays.sort(cells);
    int size = 0;
    for (long cell : cells) {
      if (size > 0 && cells[size - 1] >>> 16 == cell >>> 16) {
        cells[size - 1] += Math.min(cell & MAX_COUNT, MAX_COUNT - (cells[size - 1] & MAX_COUNT));
      } else {
        cells[size++] = cell;
        starts[(int) (cell >>> 38) + 1]++;
      }
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    IdLists.write(out, "partners", starts, cell -> cells[cell] >>> 16 & WordIds.MAX_WORDS);
    out.write("together", size, cell -> cells[cell] & MAX_COUNT);
  }

  private int[] stems(List<String> sorted, int[] ids) {
    int[] stems = new int[ids.length];
    for (int id = 0; id < stems.length; id++) {
      String word = sorted.get(id);
      Integer twin = word.endsWith("s") ? numbers.get(Plurals.twinOf(word)) : null;
      stems[id] = twin == null ? id : stems[ids[twin]];
    }
    return stems;
  }

  private void writeTitles(int[] ids, int[] stems, ContainerWriter out) throws IOException {
    titles.sort(Comparator.comparingLong(Title::hash));
    IntList heads = new IntList();
    IntList starts = new IntList();
    IntList words = new IntList();
    int[] headings = new int[ids.length];
    for (int i = 0; i < titles.size(); i++) {
      Title title = titles.get(i);
      if (i > 0 && title.hash == titles.get(i - 1).hash) {
        continue;
      }
      starts.add(words.size());
      IntStream.range(title.from, title.to)
          .map(at -> ids[titleWords.get(at)])
          .distinct()
          .forEach(words::add);
      heads.add(title.head < 0 ? 0 : ids[title.head] + 1);
      if (title.head >= 0) {
        headings[stems[ids[title.head]]]++;
      }
    }
    starts.add(words.size());
    IdLists.write(out, "titles", starts.toArray(), words::get);
    writePostings(starts, words, stems, out);
    out.write("heads", heads);
    out.write("headings", headings.length, id -> headings[id]);
    out.write("stems", stems.length, id -> id - stems[id]);
    if (sampled) {
      out.write("sampled", new IntList());
    }
  }

  private static void writePostings(IntList titles, IntList words, int[] stems, ContainerWriter out)
      throws IOException {
    long[] cells = new long[words.size()];
    long[] sketches = new long[titles.size() - 1];
    for (int title = 0; title + 1 < titles.size(); title++) {
      for (int cell = titles.get(title); cell < titles.get(title + 1); cell++) {
        cells[cell] = (long) stems[words.get(cell)] << Integer.SIZE | title;
        sketches[title] |= TitleWords.sketchOf(stems[words.get(cell)]);
      }
    }
    Arrays.sort(cells);
    int[] starts = new int[stems.length + 1];
    IntList postings = new IntList();
    for (int cell = 0; cell < cells.length; cell++) {
      if (cell == 0 || cells[cell] != cells[cell - 1]) {
        starts[(int) (cells[cell] >>> Integer.SIZE) + 1]++;
        postings.add((int) cells[cell]);
      }
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    IdLists.write(out, "postings", starts, postings::get);
    out.writeWords("sketches", sketches);
  }
}
