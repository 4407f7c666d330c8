package dev.prefixmill.job.state;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * The files of one table. Tables are read by these lists, so that a file that has been lost is
 * noticed.
 *
 * @param names paths within the folder of the counts, in order
 */
public record TableFiles(List<String> names, long bytes) implements Serializable {
  public static final TableFiles NONE = new TableFiles(List.of(), 0);

  public TableFiles plus(TableFiles other) {
    return new TableFiles(
        Stream.concat(names.stream(), other.names.stream()).sorted().toList(), bytes + other.bytes);
  }

  /** The file of a partition, if it has one. A name starts with a word and that number. */
  List<String> ofPartition(IntPredicate wanted) {
    return names.stream()
        .filter(
            name ->
                wanted.test(
                    Integer.parseInt(name.substring(name.indexOf('/') + 1).split("[-._]", -1)[1])))
        .toList();
  }
}
