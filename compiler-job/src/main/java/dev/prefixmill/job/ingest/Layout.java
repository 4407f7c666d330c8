package dev.prefixmill.job.ingest;

import java.io.Serializable;
import java.util.Map;

/**
 * All that detection found out about one table of searches.
 *
 * @param params in an access log, how many of the sampled searches had each URL parameter
 */
record Layout(Source source, Columns columns, Notation notation, Map<String, Long> params)
    implements Serializable {

  Layout with(Source other) {
    return new Layout(other, columns, notation, params);
  }

  Layout with(Notation other) {
    return new Layout(source, columns, other, params);
  }

  String describe() {
    String format = source.describe() + notation.describe();
    return source.syntax() instanceof Syntax.Plain ? format : format + "; " + columns.describe();
  }
}
