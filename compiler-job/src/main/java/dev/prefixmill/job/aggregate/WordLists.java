package dev.prefixmill.job.aggregate;

import java.io.Serializable;
import java.util.List;

/**
 * The owner's choices about which words may be shown. Each list holds the lines of its files.
 *
 * @param allowed texts that are neither offensive nor junk
 */
public record WordLists(
    List<String> blocked, List<String> demoted, List<String> allowed, boolean hidesOffensive)
    implements Serializable {
  public static final WordLists DEFAULTS = new WordLists(List.of(), List.of(), List.of(), true);

  public WordLists {
    blocked = List.copyOf(blocked);
    demoted = List.copyOf(demoted);
    allowed = List.copyOf(allowed);
  }
}
