package dev.prefixmill.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.state.RotatingLogs;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RotatedLogsIT {
  @Test
  void thirtyNightsOfRotationGiveTheShardsOfARebuild(@TempDir Path folder) throws IOException {
    Site nightly = new Site(folder.resolve("nightly"));
    RotatingLogs logs = new RotatingLogs(folder.resolve("logs"), 7, RotatingLogs.Format.CSV);
    CountPolicy policy =
        new CountPolicy(
            Folding.WITHOUT_ACCENTS,
            1,
            Decay.halfLife(Duration.ofDays(7)),
            false,
            CountPolicy.defaults().lists());
    for (int day = 0; day < 30; day++) {
      logs.day(day);
      nightly.compile(exact(Site.options(policy, folder + "/logs/*")).withRun(true, true));
    }
    Site rebuilt = new Site(folder.resolve("rebuilt"));
    Path whole = Files.writeString(folder.resolve("whole.csv"), logs.unrotated);
    Manifest expected = rebuilt.compile(exact(Site.options(policy, whole.toString()))).base();
    assertThat(nightly.weights()).hasSizeGreaterThan(300).isEqualTo(rebuilt.weights());
    assertThat(nightly.store.manifest(Layer.BASE, nightly.store.current(Layer.BASE)).shards())
        .isEqualTo(expected.shards());
    assertThat(nightly.said).noneMatch(line -> line.contains("afresh"));
  }

  private static CompileOptions exact(CompileOptions options) {
    return options.withIndex(Set.of(MatchKind.PREFIX), NearDuplicatePolicy.KEEP, null);
  }
}
