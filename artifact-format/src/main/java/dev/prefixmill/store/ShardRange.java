package dev.prefixmill.store;

import dev.prefixmill.error.Failure;
import dev.prefixmill.text.SurfaceForm;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An inclusive range of shard numbers. It may extend past the last shard of a version. */
public record ShardRange(int first, int last) {
  private static final int OPEN = Integer.MAX_VALUE;
  private static final Pattern FORM = Pattern.compile("([0-9]{1,9})(-([0-9]{1,9})?)?");

  public static final ShardRange ALL = new ShardRange(0, OPEN);

  /** Reads {@code 0-3}, {@code 4-} or {@code 2}, as {@link #toString} writes them. */
  public static ShardRange parse(String text) {
    Matcher form = FORM.matcher(text);
    if (form.matches()) {
      int first = Integer.parseInt(form.group(1));
      int last =
          form.group(2) == null
              ? first
              : form.group(3) == null ? OPEN : Integer.parseInt(form.group(3));
      if (first <= last) {
        return new ShardRange(first, last);
      }
    }
    throw Failure.usage(
        "'"
            + SurfaceForm.clean(text)
            + "' is not a range of shards; give one such as 0-3, 2, or 4- for all from the fifth on");
  }

  /** Returns the shards of a version that lie in this range. */
  public List<ShardFile> of(Manifest manifest) {
    List<ShardFile> all = manifest.shards();
    return all.subList(Math.min(first, all.size()), Math.min(last, all.size() - 1) + 1);
  }

  @Override
  public String toString() {
    return first + (last == first ? "" : last == OPEN ? "-" : "-" + last);
  }
}
