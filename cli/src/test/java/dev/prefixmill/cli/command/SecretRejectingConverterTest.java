package dev.prefixmill.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretRejectingConverterTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "hdfs://nn:8020/user/me@corp/day=2026-0?-01",
        "abfs://logs@account/a",
        "hdfs://[::1]:8020/a@b",
        "kafka://a:9092,b:9092/t?config=/home/me@corp/k",
        "a:b@c.csv"
      })
  void anAddressThatOnlyLooksLikeALoginIsTaken(String address) {
    assertThat(new SecretRejectingConverter().convert(address)).isEqualTo(address);
  }
}
