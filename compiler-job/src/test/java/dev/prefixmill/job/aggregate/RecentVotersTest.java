package dev.prefixmill.job.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;

class RecentVotersTest {
  @Test
  void theFewKeptTellWhetherAFloorIsMetSinceAnyTick() throws IOException {
    Random random = new Random(1);
    for (int round = 0; round < 2000; round++) {
      int floor = 1 + random.nextInt(6);
      RecentVoters people = new RecentVoters(floor);
      Map<Long, Long> latest = new HashMap<>();
      for (int votes = random.nextInt(20); votes > 0; votes--) {
        long person = Long.MIN_VALUE + random.nextInt(8);
        long tick = random.nextInt(10);
        people.add(person, tick, 0);
        latest.merge(person, tick, Math::max);
      }
      long since = random.nextInt(10);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      people.write(EncoderFactory.get().directBinaryEncoder(bytes, null));
      RecentVoters restored = new RecentVoters(floor);
      restored.read(DecoderFactory.get().binaryDecoder(bytes.toByteArray(), null), since);

      long recent = latest.values().stream().filter(tick -> tick >= since).count();
      assertThat(restored.size()).isEqualTo(Math.min(floor, recent));
    }
  }
}
