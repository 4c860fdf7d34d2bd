package io.flexpool.service.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VersionsTest {
  @ParameterizedTest
  @CsvSource({
    "0.9.0, 0.10.0",
    "0.3.0-SNAPSHOT, 0.3.0",
    "0.3.0, 0.3.1-SNAPSHOT",
    "0.3, 0.3.1",
    "unknown, 0.1.0"
  })
  void theFirstIsOlder(String older, String newer) {
    assertThat(Versions.isOlder(older, newer)).isTrue();
    assertThat(Versions.isOlder(newer, older)).isFalse();
    assertThat(Versions.isOlder(newer, newer)).isFalse();
  }
}
