package io.flexpool.agent.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.flexpool.agent.AgentSettings;
import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.device.Role;
import io.flexpool.agent.device.Sensor;
import io.flexpool.input.BadInputException;
import io.flexpool.testing.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.LocalTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgentConfigTest {
  private static final Path SAMPLE =
      Folders.home().resolve("deploy/agent-package/src/files/agent.toml");

  @TempDir Path folder;

  @Test
  void theSampleIsValidAsItIsAndWithEveryExampleSwitchedOn() throws IOException {
    assertThat(read(Files.readString(SAMPLE)).wiring().drive().down()).isEqualTo(Role.POWER_LIMIT);
    AgentConfig all =
        read(
            Files.readString(SAMPLE)
                .replaceAll("(?m)^#(?!ca_file|ca_pem|certificate_file|key_file)(?=[a-z\\[])", ""));
    assertThat(all.wiring().signals()).containsKey(Sensor.OPT_OUT);
    assertThat(all.settings())
        .isEqualTo(AgentSettings.defaults("my-building", all.settings().building()));
    Building building = all.settings().building();
    assertThat(building.minC(LocalTime.of(3, 0), 18)).isEqualTo(17);
    assertThat(building.minC(LocalTime.NOON, 18)).isEqualTo(19);
    assertThat(building.minC(LocalTime.NOON, 22)).isEqualTo(20.5);
    assertThat(List.of(building.down(), building.up()))
        .containsExactly(Actuator.POWER, Actuator.SWITCH);
  }

  @Test
  void anOwnerWhoLimitedTheActivationsGetsFeedbackOnlyByAllowingIt() throws IOException {
    String limited =
        Files.readString(SAMPLE).replace("#max_activations_per_day", "max_activations_per_day");

    assertThat(read(limited).settings().feedback().maxMinutesPerDay()).isZero();
    assertThat(
            read(limited.replace(
                    "#max_feedback_minutes_per_day = 240", "max_feedback_minutes_per_day = 60"))
                .settings()
                .feedback()
                .maxMinutesPerDay())
        .isEqualTo(60);
  }

  @Test
  void anOwnerWhoLimitedTheShiftsOffersNoStore() throws IOException {
    assertThat(
            read(Files.readString(SAMPLE).replace("#lead_hours = 4", "lead_hours = 0"))
                .settings()
                .terms()
                .store())
        .isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          max_power_kw = 3.0 | max_pwer_kw = 3     | line 32: building.max_pwer_kw is unknown; did you mean building.max_power_kw?
          max_power_kw = 3.0 | max_power_kw = "3"  | building.max_power_kw must be a number without quotes
          max_power_kw = 3.0 | max_power_kw = 3,5  | line 32: Unexpected
          max_power_kw = 3.0 | max_power_kw = nan  | must be from 0.1 to 1000
          max_power_kw = 3.0 | ``                  | building.max_power_kw is missing
          [building]         | [biulding]          | did you mean building?
          "luxtronik"        | "luxtronic"         | did you mean "luxtronik"?
          "luxtronik"        | "daikin"            | signals.indoor is missing
          ssl://             | tcp://              | broker.url is not encrypted
          "my-pool"          | "my/pool"           | pool is not usable
          comfort_max_c = 24 | comfort_max_c = 18  | comfort_max_c must be from 20 to 40
          [control]          | [control]~up = "sg_ready" | control.up needs an [outputs.NAME] section
          [control]          | [control]~up = "power_limit" | cannot raise
          [metrics]          | [signals.indoor]~topik = "t" | did you mean signals.indoor.topic?
          [metrics]          | [signals.indoor]~topic = "t" | needs a [local_mqtt] section
          [metrics]          | [building.periods.a]~from = "25:00" | building.periods.a.from is not usable
          [metrics]          | [building.periods.a]~from = "06:00"~until = "06:00" | must not end when it begins
          [metrics]          | [signals.inside]    | did you mean signals.indoor?
          `#ca_file = "ca.pem"` | ca_file = "none.pem" | none.pem: no such file
          """)
  void aMistakeIsNamedWithItsFix(String good, String bad, String message) {
    assertThatThrownBy(() -> read(Files.readString(SAMPLE).replace(good, bad.replace('~', '\n'))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("agent.toml")
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [metrics]          | [signals.chilling]
          [metrics]          | [signals.heating_power]
          [metrics]          | [signals.hot_water_temperature]
          max_power_kw = 3.0 | min_power_kw = 3
          comfort_min_c = 19 | comfort_c = 19
          comfort_min_c = 19 | comfort = 19
          [control]          | [control]~max_run_minutes = 5
          "luxtronik"        | "viessmann"
          """)
  void aWordThatMayMeanSomethingElseGetsTheChoicesAndNoGuess(String good, String bad) {
    assertThatThrownBy(() -> read(Files.readString(SAMPLE).replace(good, bad.replace('~', '\n'))))
        .hasMessageMatching(".*(the keys here are|it is one of) .*")
        .hasMessageNotContaining("did you mean");
  }

  private AgentConfig read(String text) throws IOException {
    return AgentConfig.read(
        Files.writeString(folder.resolve("agent.toml"), text), Clock.systemUTC());
  }
}
