package dev.prefixmill.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Builds one {@link ByteTrie} from texts in any order, in little more memory than it will take. */
final class ByteTrieBuilder {
  private final ByteStringSorter sorter = new ByteStringSorter();
  private final PagedBytes out = new PagedBytes();

  /** The nodes along the latest text, by depth. Later texts may still give them children. */
  private final List<OpenNode> open = new ArrayList<>(List.of(new OpenNode()));

  private byte[] path = {};

  /** Flags are from 1 to {@link ByteTrie#FLAGS}. Those of equal texts are joined. */
  void add(String text, int flags) {
    // They sort below every byte of a text, so a text still comes before its extensions.
    sorter.add(Utf8.bytes(text + (char) flags));
  }

  ByteTrie build() {
    sorter.drain((string, length) -> append(Arrays.copyOf(string, length - 1), string[length - 1]));
    closeBelow(0);
    int root = out.size();
    open.get(0).writeAndClear(out);
    return new ByteTrie(out, root, open.size() - 1);
  }

  private void append(byte[] text, int flags) {
    int shared = Arrays.mismatch(path, text);
    if (shared >= 0) {
      closeBelow(shared);
      path = text;
    }
    while (open.size() <= text.length) {
      open.add(new OpenNode());
    }
    open.get(text.length).flags |= flags;
  }

  /** Writes the open nodes that are deeper than a depth. */
  private void closeBelow(int kept) {
    for (int depth = path.length; depth > kept; ) {
      int parent = depth - 1;
      while (parent > kept && open.get(parent).isInChain()) {
        parent--;
      }
      open.get(parent).addChild(path[parent], out.size());
      out.add(path, parent + 1, depth);
      open.get(depth).writeAndClear(out);
      depth = parent;
    }
  }

  private static final class OpenNode {
    private byte[] labels = new byte[2];
    private int[] records = new int[2];
    private int children;
    private int flags;

    boolean isInChain() {
      return children == 0 && flags == 0;
    }

    void addChild(byte label, int record) {
      if (children == labels.length) {
        labels = Arrays.copyOf(labels, 2 * children);
        records = Arrays.copyOf(records, 2 * children);
      }
      labels[children] = label;
      records[children++] = record;
    }

    void writeAndClear(PagedBytes out) {
      int mark = out.size();
      out.add(ByteTrie.MARK | (children == 0 ? 0 : ByteTrie.BRANCH) | flags);
      if (children > 0) {
        int width = Integer.BYTES - Integer.numberOfLeadingZeros(mark - records[0]) / Byte.SIZE;
        out.add(children - 1);
        out.add(width);
        out.add(labels, 0, children);
        for (int i = 0; i < children; i++) {
          out.addNumber(mark - records[i], width);
        }
      }
      children = 0;
      flags = 0;
    }
  }
}
