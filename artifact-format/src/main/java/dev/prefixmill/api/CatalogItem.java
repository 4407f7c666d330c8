package dev.prefixmill.api;

import dev.prefixmill.suggest.source.ItemMatch;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An item of the catalogue. Immutable; not a record, so that later releases can add to it. */
public final class CatalogItem {
  private final ItemMatch match;

  CatalogItem(ItemMatch match) {
    this.match = match;
  }

  public String title() {
    return match.title();
  }

  public Optional<String> id() {
    return given(match.item().id());
  }

  /** An http(s) or relative URL. */
  public Optional<String> url() {
    return given(match.item().url());
  }

  /** An http(s) or relative URL. */
  public Optional<String> image() {
    return given(match.item().image());
  }

  public Optional<String> brand() {
    return given(match.item().brand());
  }

  /** As the catalogue writes it, such as "19.00 EUR". */
  public Optional<String> price() {
    return given(match.item().price());
  }

  public Optional<String> category() {
    return given(match.item().category());
  }

  /** The parts of the title that were typed. */
  public List<Suggestion.Range> highlights() {
    return Suggestion.ranges(match.highlight().stream().mapToInt(at -> at).toArray());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CatalogItem that && match.equals(that.match);
  }

  @Override
  public int hashCode() {
    return match.hashCode();
  }

  @Override
  public String toString() {
    return title();
  }

  private static Optional<String> given(String field) {
    return field.isEmpty() ? Optional.empty() : Optional.of(field);
  }
}
