package dev.prefixmill.job.ingest.format;

import static dev.prefixmill.text.WordTokenizer.isDigit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The cells of one row. A reader fills the same instance again and again, and cells cut from bytes
 * are decoded only when asked for, since most columns of a wide log are never used.
 */
public final class RawRow {
  /** As many columns as a spreadsheet has. */
  public static final int MAX_CELLS = 16_384;

  /** Stands between the values of a field that has several, such as an item's pictures. */
  public static final char SEPARATOR = 0x1F;

  /** A list is cut off once it is this long, so that appending to it stays cheap. */
  private static final int LONGEST_LIST = 8192;

  /** How a cell's text is to be interpreted. */
  public enum CellKind {
    TEXT,
    /** A number that the format marks as one, so that a point in it is a decimal point. */
    NUMBER,
    /** The length of an array. */
    LENGTH,
    /** Text in which each quote is still doubled. */
    DOUBLED_QUOTES,
    /** Text in which each quote still has a backslash before it. */
    ESCAPED_QUOTES
  }

  private @Nullable String[] texts = new String[8];
  private CellKind[] kinds = new CellKind[8];

  /** The start and end in {@link #bytes} of each cell whose text is not decoded yet. */
  private int[] bounds = new int[16];

  private byte[] bytes = {};
  private int size;
  private @Nullable SkipReason skip;
  private String example = "";
  private boolean repaired;
  private boolean delimited;

  public void clear() {
    size = 0;
    skip = null;
    example = "";
    repaired = false;
    delimited = false;
  }

  /** Sets a cell; any gap before it is filled with empty cells. */
  public void set(int column, String text, CellKind kind) {
    while (size <= column) {
      add(bytes, 0, 0, CellKind.TEXT);
    }
    texts[column] = text;
    kinds[column] = kind;
  }

  /** Adds one more value to a cell. */
  public void append(int column, String text) {
    String earlier = cell(column);
    if (earlier.length() < LONGEST_LIST) {
      set(column, earlier.isEmpty() ? text : earlier + SEPARATOR + text, CellKind.TEXT);
    }
  }

  public void add(String text) {
    set(size, text, CellKind.TEXT);
  }

  /** Adds a cell of UTF-8. All such cells of a row lie in the same array. */
  public void add(byte[] source, int from, int to, CellKind kind) {
    if (size == texts.length) {
      texts = Arrays.copyOf(texts, size * 2);
      kinds = Arrays.copyOf(kinds, size * 2);
      bounds = Arrays.copyOf(bounds, size * 4);
    }
    bytes = source;
    texts[size] = from == to ? "" : null;
    kinds[size] = kind;
    bounds[2 * size] = from;
    bounds[2 * size + 1] = to;
    size++;
  }

  public void skip(SkipReason reason) {
    skip(reason, "");
  }

  /** Marks the row as unusable. The example must hold no user id or address. */
  public void skip(SkipReason reason, String shown) {
    skip = reason;
    example = shown;
  }

  public void unskip() {
    skip = null;
  }

  public @Nullable SkipReason skipReason() {
    return skip;
  }

  public String example() {
    return example;
  }

  public int size() {
    return size;
  }

  /** Returns the stripped text of a cell, or "" if the column is -1 or the row lacks it. */
  public String cell(int column) {
    if (column < 0 || column >= size) {
      return "";
    }
    String text = texts[column];
    if (text == null) {
      text = decode(bytes, bounds[2 * column], bounds[2 * column + 1]);
      if (kinds[column] == CellKind.DOUBLED_QUOTES) {
        text = text.replace("\"\"", "\"");
      } else if (kinds[column] == CellKind.ESCAPED_QUOTES) {
        text = text.replace("\\\"", "\"").replace("\\\\", "\\");
      }
      texts[column] = text;
    }
    return text.strip();
  }

  /** Decodes UTF-8, noting whether stray bytes were taken for Windows-1252. */
  public String decode(byte[] source, int from, int to) {
    String text = Encodings.utf8(source, from, to);
    if (Encodings.isDamaged(text)) {
      text = Encodings.repair(source, from, to);
      repaired |= !Encodings.isDamaged(text);
    }
    return text;
  }

  public void markDelimited() {
    delimited = true;
  }

  /** Whether the row comes from delimited text, where a wrong number of cells means damage. */
  public boolean isDelimited() {
    return delimited;
  }

  public boolean wasRepaired() {
    return repaired;
  }

  public CellKind kind(int column) {
    return column >= 0 && column < size ? kinds[column] : CellKind.TEXT;
  }

  public boolean isEmpty(int column) {
    return !startsAbove(column, ' ') && cell(column).isEmpty();
  }

  public boolean startsWithDigit(int column) {
    if (startsAbove(column, ' ')) {
      return isDigit(bytes[bounds[2 * column]]);
    }
    String text = cell(column);
    return !text.isEmpty() && Character.isDigit(text.charAt(0));
  }

  /** Whether the cell is not yet decoded and starts with an ASCII character above this one. */
  private boolean startsAbove(int column, char floor) {
    return column >= 0
        && column < size
        && texts[column] == null
        && bytes[bounds[2 * column]] > floor;
  }

  /** How many cells hold something. */
  public int filledCells() {
    int filled = 0;
    for (int i = 0; i < size; i++) {
      filled += isEmpty(i) ? 0 : 1;
    }
    return filled;
  }

  public boolean isBlank() {
    return skip == null && isEmpty(0) && filledCells() == 0;
  }

  public List<String> cells() {
    List<String> cells = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      cells.add(cell(i));
    }
    return cells;
  }

  /** Returns a copy that stays valid when the reader moves on. Cells are cut to 300 characters. */
  public RawRow copy() {
    RawRow copy = new RawRow();
    for (int i = 0; i < size; i++) {
      String text = cell(i);
      copy.set(i, text.length() > 300 ? text.substring(0, 300) : text, kinds[i]);
    }
    copy.skip = skip;
    copy.delimited = delimited;
    return copy;
  }
}
