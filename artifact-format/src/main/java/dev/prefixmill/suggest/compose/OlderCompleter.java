package dev.prefixmill.suggest.compose;

import dev.prefixmill.suggest.source.ItemFinder;
import java.util.ServiceLoader;

/**
 * Makes the completer for a base of format 2. It is a service, so that nothing imports the package
 * that implements it.
 */
public interface OlderCompleter {
  OlderCompleter FOUND =
      ServiceLoader.load(OlderCompleter.class, OlderCompleter.class.getClassLoader())
          .findFirst()
          .orElseThrow();

  Completer create(PhraseModel phrases, ItemFinder items);
}
