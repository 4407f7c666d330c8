package dev.prefixmill.job.count;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.runtime.LookaheadIterator;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.PersonalData;
import dev.prefixmill.text.SurfaceForm;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;

/** Folds one partition's searches into rows for the shuffle, taking their census on the way. */
final class Sightings extends LookaheadIterator<Row> {
  private final Iterator<QueryEvent> searches;
  private final Folding folding;
  private final Consumer<Census> whenDone;
  private final Census census = new Census();
  private final Packer packer = new Packer();
  private final Map<String, String> contextKeys = new HashMap<>();

  /**
   * @param fingerprint the folding's on the driver
   */
  Sightings(
      Iterator<QueryEvent> searches,
      Folding folding,
      String fingerprint,
      Consumer<Census> whenDone) {
    if (!folding.fingerprint().equals(fingerprint)) {
      throw new Failure(
          "an executor folds text differently from the driver; give both the same version of"
              + " ICU4J");
    }
    this.searches = searches;
    this.folding = folding;
    this.whenDone = whenDone;
  }

  @Override
  protected @Nullable Row fetch() {
    while (searches.hasNext()) {
      QueryEvent search = searches.next();
      String key = folding.key(search.text());
      if (search.results() == 0) {
        census.addFruitless();
      } else if (SurfaceForm.fits(search.text(), key)) {
        census.add(search);
        Sighting sighting = Sighting.of(search, key, context(search.context()));
        return RowFactory.create(sighting.order(), sighting.pack(packer));
      } else {
        census.addKeyless();
      }
    }
    whenDone.accept(census);
    return null;
  }

  /** A context named with personal data is no context. */
  private String context(@Nullable String name) {
    if (name == null) {
      return "";
    }
    String key = contextKeys.get(name);
    if (key == null) {
      key = Folding.WITHOUT_ACCENTS.key(name);
      if (!SurfaceForm.fits(name, key) || PersonalData.foundIn(name) || PersonalData.foundIn(key)) {
        return "";
      }
      contextKeys.put(name, key);
    }
    census.addContext(name, 1);
    return key;
  }
}
