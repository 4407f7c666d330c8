package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DocumentLinksTest {
  private static final Pattern LINK =
      Pattern.compile("(?m)(?:]\\(|^\\[[^]]+]: +|(?:src|href)=\")([^\\s)\"]+)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ +(.*)$");

  @Test
  void everyRelativeLinkAndAnchorResolves() throws IOException {
    assertThat(brokenLinksUnder(Path.of(System.getProperty("project.root")))).isEmpty();
  }

  /** Of the manual in a checkout or in the distribution. */
  static List<String> brokenLinksUnder(Path root) throws IOException {
    List<String> broken = new ArrayList<>();
    try (Stream<Path> top = Files.list(root);
        Stream<Path> docs = Files.walk(root.resolve("docs"))) {
      List<Path> pages = Stream.concat(top, docs).filter(DocumentLinksTest::isPage).toList();
      assertThat(pages).contains(root.resolve("docs/reference/commands.md"));
      for (Path page : pages) {
        brokenLinks(page).forEach(link -> broken.add(root.relativize(page) + ": " + link));
      }
    }
    return broken;
  }

  @Test
  void findsTheLinksThatAreBroken(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("b.md"), "# The `--keep` option\n## Twice\n## Twice\n");
    String page =
        """
        [fine](b.md#the---keep-option) [fine](b.md#twice-1) [outside](https://example.com/x)
        `[code](a)` ![file](gone.png) [anchor](b.md#gone) [here](#comment)
        ```
        # comment
        ```
        """;
    assertThat(brokenLinks(Files.writeString(folder.resolve("a.md"), page)))
        .containsExactly("gone.png", "b.md#gone", "#comment");
  }

  private static List<String> brokenLinks(Path page) throws IOException {
    List<String> broken = new ArrayList<>();
    for (MatchResult link :
        LINK.matcher(prose(page).replaceAll("`[^`]*`", "")).results().toList()) {
      URI uri = URI.create(link.group(1));
      if (uri.isAbsolute()) {
        continue;
      }
      Path target = uri.getPath().isEmpty() ? page : page.resolveSibling(uri.getPath());
      String anchor = uri.getFragment();
      if (!Files.exists(target)
          || (anchor != null && isPage(target) && !anchors(target).contains(anchor))) {
        broken.add(link.group(1));
      }
    }
    return broken;
  }

  /** As GitHub makes them from headings. */
  private static Set<String> anchors(Path page) throws IOException {
    Set<String> anchors = new HashSet<>();
    for (MatchResult heading : HEADING.matcher(prose(page)).results().toList()) {
      String words = heading.group(1).strip().toLowerCase(Locale.ROOT);
      String anchor = words.replaceAll("[^\\p{L}\\p{N} _-]", "").replace(' ', '-');
      int repeats = 0;
      while (!anchors.add(repeats == 0 ? anchor : anchor + "-" + repeats)) {
        repeats++;
      }
    }
    return anchors;
  }

  private static String prose(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?ms)^ *```.*?^ *```", "");
  }

  private static boolean isPage(Path file) {
    return file.toString().endsWith(".md");
  }
}
