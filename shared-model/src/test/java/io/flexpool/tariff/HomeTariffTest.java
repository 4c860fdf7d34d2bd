package io.flexpool.tariff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.flexpool.input.BadInputException;
import io.flexpool.json.JsonSource;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.time.ClockSpan;
import io.flexpool.time.LocalDay;
import java.time.LocalTime;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class HomeTariffTest {
  private static final HomeTariff NIGHT_AND_WEEKEND =
      new HomeTariff.TimeOfUse(
          0.3,
          List.of(
              new HomeTariff.Period(HomeTariff.Days.WEEKENDS, null, 0.25),
              new HomeTariff.Period(
                  HomeTariff.Days.ALL, ClockSpan.parse("hours", "22:00-06:00"), 0.2)));

  @Test
  void timeOfUseGoesByTheWallClockAndTheFirstPeriodThatHolds() {
    assertThat(prices(NIGHT_AND_WEEKEND, "2026-01-22"))
        .isEqualTo(SlotValues.generate(96, t -> t < 24 || t >= 88 ? 0.2 : 0.3));
    assertThat(prices(NIGHT_AND_WEEKEND, "2026-01-24")).isEqualTo(SlotValues.constant(96, 0.25));

    HomeTariff night =
        new HomeTariff.TimeOfUse(
            0.3,
            List.of(
                new HomeTariff.Period(
                    HomeTariff.Days.ALL, ClockSpan.parse("hours", "22:00-06:00"), 0.2)));
    assertThat(prices(night, "2026-03-29"))
        .isEqualTo(SlotValues.generate(92, t -> t < 20 || t >= 84 ? 0.2 : 0.3));
    assertThat(prices(night, "2026-10-25"))
        .isEqualTo(SlotValues.generate(100, t -> t < 28 || t >= 92 ? 0.2 : 0.3));
  }

  @Test
  void dayAheadNeedsAllOfTheDaysPrices() {
    HomeTariff tariff = new HomeTariff.DayAhead(0.25);
    LocalDay day = Examples.day("2026-01-22");

    assertThat(tariff.on(day, Optional.of(SlotValues.constant(96, -125))))
        .contains(new HomePrices(SlotValues.constant(96, 0.125), true));
    assertThat(tariff.on(day, Optional.empty())).isEmpty();
    assertThat(tariff.on(day, Optional.of(SlotValues.generate(96, t -> t == 5 ? Double.NaN : 80))))
        .isEmpty();
  }

  @Test
  void eachKindIsReadAsItWasWritten() {
    for (HomeTariff tariff :
        List.of(new HomeTariff.Flat(0.31), NIGHT_AND_WEEKEND, new HomeTariff.DayAhead(0.2))) {
      assertThat(HomeTariff.read(JsonSource.parseOwn(tariff.write().toString()))).isEqualTo(tariff);
    }
    assertThat(NIGHT_AND_WEEKEND.describe("CHF"))
        .isEqualTo("0.3 CHF per kWh, but 0.25 on weekends, 0.2 from 22:00 to 06:00");
  }

  @Test
  void spansAreWholeSlots() {
    assertThat(ClockSpan.parse("hours", "18:00-24:00").contains(LocalTime.of(23, 45))).isTrue();
    assertThat(ClockSpan.parse("hours", "18:00-24:00").contains(LocalTime.MIDNIGHT)).isFalse();
    for (String text : List.of("17-19", "17:00", "17:10-19:00", "17:00-17:00", "")) {
      assertThatThrownBy(() -> ClockSpan.parse("hours", text))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("hours");
    }
  }

  private static SlotValues prices(HomeTariff tariff, String date) {
    return tariff.on(Examples.day(date), Optional.empty()).orElseThrow().perKwh();
  }
}
