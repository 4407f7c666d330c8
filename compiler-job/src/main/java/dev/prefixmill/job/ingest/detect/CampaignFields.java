package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.job.ingest.format.document.NestedFields;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Recognises the fields that say how a visitor was brought to the site. Their term or keyword is
 * what an advertiser bid on, and their customer is that advertiser.
 */
public final class CampaignFields {
  private static final Set<String> CAMPAIGN = Vocabulary.headings("campaign");
  private static final Set<String> ADVERTISING = Vocabulary.headings("advertising");
  private static final Set<String> KEYWORD = Vocabulary.headings("bid keyword");
  private static final Set<String> BESIDE_KEYWORD = Vocabulary.headings("beside a bid keyword");

  private CampaignFields() {}

  /** Whether a heading, among those of its table, names such a field. */
  public static boolean includes(String heading, List<String> headings) {
    List<String> words = ColumnNames.words(heading);
    if (words.isEmpty()) {
      return false;
    }
    List<String> before = words.subList(0, words.size() - 1);
    if (has(before, CAMPAIGN)) {
      return true;
    }
    if (KEYWORD.contains(words.get(before.size()))
        && !before.contains("search")
        && has(before, ADVERTISING)) {
      return true;
    }
    String parent = NestedFields.parent(heading);
    return isNamed(heading, parent, KEYWORD)
        && headings.stream().anyMatch(other -> isNamed(other, parent, BESIDE_KEYWORD));
  }

  public static boolean isKeyword(String heading) {
    return has(ColumnNames.words(heading), KEYWORD);
  }

  /** Whether all that lies under this dotted name is a campaign's. */
  public static boolean isCampaign(String path) {
    return has(ColumnNames.words(path), CAMPAIGN);
  }

  private static boolean isNamed(String heading, String parent, Set<String> names) {
    return heading.startsWith(parent)
        && names.contains(ColumnNames.normalize(heading.substring(parent.length())));
  }

  /** Looks for names of one word or two. */
  private static boolean has(List<String> words, Set<String> names) {
    return IntStream.range(0, words.size())
        .anyMatch(
            i ->
                names.contains(words.get(i))
                    || (i > 0 && names.contains(words.get(i - 1) + words.get(i))));
  }
}
