package dev.prefixmill.text;

/**
 * An immutable trie of texts that have no control characters, each with three bits of flags. It
 * takes about four bytes a text, and one for each byte that the text shares with no other.
 *
 * <p>A node is a position in the bytes below. A node that has one child and no flags is only that
 * child's label, so a chain of them reads as plain text. Records are in post-order.
 *
 * <pre>
 * record = chain, mark, [children - 1, width, labels, distances]
 * mark   = 0x10 | BRANCH if it has children | flags
 * </pre>
 *
 * <p>The labels rise. A distance takes {@code width} bytes, and leads back from the mark to the
 * record of a child. The position of a text's last record is the text's id.
 */
final class ByteTrie {
  static final int NONE = -1;

  static final int MARK = 0x10;
  static final int BRANCH = 8;
  static final int FLAGS = 7;

  /** From a mark to its labels. */
  private static final int HEADER_BYTES = 3;

  private final PagedBytes bytes;
  private final int root;
  private final int longest;

  /** Receives a text of the trie. */
  interface Visitor {
    void visit(int id, String text, int flags);
  }

  ByteTrie(PagedBytes bytes, int root, int longest) {
    this.bytes = bytes;
    this.root = root;
    this.longest = longest;
  }

  int root() {
    return root;
  }

  /** The size in bytes, which is also above every id. */
  int size() {
    return bytes.size();
  }

  boolean isEmpty() {
    return bytes.get(root) == MARK;
  }

  /** The flags of the text that ends at a node, or 0 if none does. */
  int flags(int node) {
    byte first = bytes.get(node);
    return isMark(first) ? first & FLAGS : 0;
  }

  int child(int node, byte label) {
    byte first = bytes.get(node);
    if (!isMark(first)) {
      return first == label ? node + 1 : NONE;
    }
    int children = children(node);
    for (int low = 0, high = children - 1; low <= high; ) {
      int middle = (low + high) >>> 1;
      int order = Byte.compareUnsigned(label(node, middle), label);
      if (order == 0) {
        return childAt(node, children, middle);
      } else if (order < 0) {
        low = middle + 1;
      } else {
        high = middle - 1;
      }
    }
    return NONE;
  }

  /** The node reached from {@code start} by some bytes, or {@link #NONE}. */
  int follow(int start, byte[] text, int from, int to) {
    int node = start;
    for (int at = from; at < to && node != NONE; at++) {
      node = child(node, text[at]);
    }
    return node;
  }

  /** Spells the text that has an id, by descending into the subtree that holds its record. */
  String text(int id) {
    byte[] text = new byte[longest];
    int length = 0;
    for (int record = root; ; ) {
      int mark = copyChain(record, text, length);
      length += mark - record;
      if (record == id) {
        return Utf8.string(text, 0, length);
      }
      int children = children(mark);
      int low = 0;
      for (int high = children - 1; low < high; ) {
        int middle = (low + high) >>> 1;
        if (childAt(mark, children, middle) < id) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      text[length++] = label(mark, low);
      record = childAt(mark, children, low);
    }
  }

  /** The flags of the text that has an id. */
  int flagsOf(int id) {
    int node = id;
    while (!isMark(bytes.get(node))) {
      node++;
    }
    return flags(node);
  }

  void forEach(Visitor visitor) {
    visit(root, new byte[longest], 0, visitor);
  }

  private void visit(int record, byte[] text, int depth, Visitor visitor) {
    int mark = copyChain(record, text, depth);
    int length = depth + mark - record;
    if (flags(mark) != 0) {
      visitor.visit(record, Utf8.string(text, 0, length), flags(mark));
    }
    int children = children(mark);
    for (int i = 0; i < children; i++) {
      text[length] = label(mark, i);
      visit(childAt(mark, children, i), text, length + 1, visitor);
    }
  }

  /** Returns the position of the record's mark. */
  private int copyChain(int record, byte[] text, int from) {
    int node = record;
    for (byte label = bytes.get(node); !isMark(label); label = bytes.get(++node)) {
      text[from + node - record] = label;
    }
    return node;
  }

  private int children(int mark) {
    return (bytes.get(mark) & BRANCH) == 0 ? 0 : (bytes.get(mark + 1) & 0xFF) + 1;
  }

  private byte label(int mark, int index) {
    return bytes.get(mark + HEADER_BYTES + index);
  }

  private int childAt(int mark, int children, int index) {
    int width = bytes.get(mark + 2);
    return mark - bytes.number(mark + HEADER_BYTES + children + index * width, width);
  }

  private static boolean isMark(byte b) {
    return (b & 0xF0) == MARK;
  }
}
