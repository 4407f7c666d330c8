package dev.prefixmill.shard;

import dev.prefixmill.shard.pack.Sections;
import dev.prefixmill.shard.words.WordIndex;
import java.util.ServiceLoader;

/**
 * Opens the index of words that formats 1 and 2 have. It is a service, as Lucene's older codecs
 * are, so that nothing imports the package that implements it.
 */
public interface OlderWordIndex {
  OlderWordIndex FOUND =
      ServiceLoader.load(OlderWordIndex.class, OlderWordIndex.class.getClassLoader())
          .findFirst()
          .orElseThrow();

  WordIndex open(TopKTable table, Sections sections);
}
