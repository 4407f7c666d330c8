package dev.prefixmill.job.build;

import dev.prefixmill.job.analysis.Analyzer;
import dev.prefixmill.job.clean.CleaningRules;
import dev.prefixmill.shard.ShardWriter;
import java.io.Serializable;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** How each task that writes a file gets an analyzer of its own. */
public record Analysis(@Nullable Broadcast<CleaningRules> rules, boolean ofPhrases)
    implements Serializable {
  public static final Analysis NONE = new Analysis(null, false);

  public Analysis forPhrases() {
    return new Analysis(rules, true);
  }

  public ShardWriter addTo(ShardWriter writer) {
    if (rules == null) {
      return writer;
    }
    Analyzer analyzer = rules.value().analyzer();
    return writer.analyzingWith(ofPhrases ? analyzer::analyzePhrase : analyzer::analyze);
  }
}
