package dev.prefixmill.cli.output;

import dev.prefixmill.job.Explainer;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.json.Json;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.Store;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.live.IndexLease;
import dev.prefixmill.suggest.query.LookupRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code query --explain} adds to an answer. It is a separate class because it needs Parquet
 * and Hadoop, which a plain query never loads.
 *
 * @param scores one for each suggestion, like {@code likelihoods}
 * @param absence why the typed text is not among them; null if it is
 * @param countsFault why the counts could not be read; null if they could
 */
public record QueryExplanation(
    List<String> scores,
    List<String> likelihoods,
    @Nullable String absence,
    @Nullable String countsFault) {
  public static QueryExplanation of(
      Store store, IndexLease lease, LookupRequest request, LookupResult answer) {
    SparkRuntime.configureLog(false);
    Explainer explainer =
        new Explainer(store, lease.base(), lease.overlay(), lease.rules(), request.context());
    return new QueryExplanation(
        IntStream.range(0, answer.size()).mapToObj(i -> explainer.score(answer, i)).toList(),
        IntStream.range(0, answer.size()).mapToObj(i -> Explainer.likelihood(answer, i)).toList(),
        explainer.absence(request, answer),
        explainer.countsFault());
  }

  /** Adds the explanations to each suggestion of a JSON reply, and {@code absent} if it applies. */
  String addTo(String reply) {
    JsonObject plain = JsonObject.parse(reply);
    List<Map<String, Object>> suggestions = new ArrayList<>();
    for (JsonObject suggestion : plain.objects("suggestions")) {
      Map<String, Object> fields = suggestion.toMap();
      fields.put("explain", scores.get(suggestions.size()));
      fields.put("explainLikelihood", likelihoods.get(suggestions.size()));
      suggestions.add(fields);
    }
    Map<String, Object> explained = plain.toMap();
    explained.put("suggestions", suggestions);
    if (absence != null) {
      explained.put("absent", absence);
    }
    return Json.write(explained);
  }
}
