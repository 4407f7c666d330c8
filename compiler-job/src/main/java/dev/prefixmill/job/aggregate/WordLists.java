package dev.prefixmill.job.aggregate;

import dev.prefixmill.job.privacy.CatalogCodes;
import java.io.Serializable;
import java.util.List;

/**
 * The owner's choices about which words may be shown. Each list holds the lines of its files.
 *
 * @param allowed texts that are neither offensive nor junk
 * @param codes of the catalogue, which are not private
 */
public record WordLists(
    List<String> blocked,
    List<String> demoted,
    List<String> allowed,
    boolean hidesOffensive,
    CatalogCodes codes)
    implements Serializable {
  public static final WordLists DEFAULTS = new WordLists(List.of(), List.of(), List.of(), true);

  public WordLists {
    blocked = List.copyOf(blocked);
    demoted = List.copyOf(demoted);
    allowed = List.copyOf(allowed);
  }

  /** The lists before a catalogue is read. */
  public WordLists(
      List<String> blocked, List<String> demoted, List<String> allowed, boolean hidesOffensive) {
    this(blocked, demoted, allowed, hidesOffensive, CatalogCodes.NONE);
  }

  public WordLists withCodes(CatalogCodes other) {
    return new WordLists(blocked, demoted, allowed, hidesOffensive, other);
  }
}
