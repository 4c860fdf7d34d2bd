package io.flexpool.agent.internal.emulator;

import io.flexpool.input.Text;
import io.flexpool.time.Slots;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;

/**
 * The past and the weather of the simulated house, so that an agent on a desk offers on its first
 * day.
 */
final class DeskFiles {
  private static final int PAST_DAYS = 21;
  private static final int TESTED_DAYS = 10;
  private static final int COMING_DAYS = 14;
  private static final int DAY = 24 * Slots.PER_HOUR;

  /** On each tested day it is blocked for two hours, and half a day later raised by this much. */
  private static final int TEST_SLOTS = 2 * Slots.PER_HOUR;

  private static final double RAISED_KW = 1;

  private DeskFiles() {}

  /** Writes {@code history.csv} and {@code weather.csv}. */
  static void write(Path folder, Instant now, double meanOutdoorC, boolean cools)
      throws IOException {
    Instant start = Slots.plus(Slots.floor(now), -PAST_DAYS * DAY);
    DeskHouse house = new DeskHouse(start, meanOutdoorC, cools);
    StringBuilder history =
        new StringBuilder("time,indoor_c,outdoor_c,power_kw,offset_kw,hot_water_kw\n");
    for (int t = 0; t < PAST_DAYS * DAY; t++) {
      int halfDay = t / (DAY / 2);
      // The last day has none, so that the house has settled.
      boolean tested =
          !cools
              && t >= (PAST_DAYS - TESTED_DAYS - 1) * DAY
              && t < (PAST_DAYS - 1) * DAY
              && Math.floorMod(t - 3 * halfDay % 24, DAY / 2) < TEST_SLOTS;
      history.append(slot(house, Slots.plus(start, t), !tested ? 0 : halfDay % 2 == 0 ? -1 : 1));
    }
    StringBuilder weather = new StringBuilder("time,outdoor_c\n");
    for (int t = -2 * DAY; t <= COMING_DAYS * DAY; t++) {
      Instant time = Slots.plus(Slots.floor(now), t);
      weather.append(time).append(',').append(Text.fixed(house.outdoorC(time), 2)).append('\n');
    }
    Files.createDirectories(folder);
    Files.writeString(folder.resolve("history.csv"), history);
    Files.writeString(folder.resolve("weather.csv"), weather);
  }

  private static String slot(DeskHouse house, Instant start, int direction) {
    double steadyKw = Math.max(house.steadyKw(), 0);
    double offsetKw = direction < 0 ? -steadyKw : direction * RAISED_KW;
    Inputs inputs =
        direction == 0 ? Inputs.NONE : new Inputs(0, 0, steadyKw + offsetKw, steadyKw + offsetKw);
    double roomC = house.roomC();
    double powerKw = 0;
    double hotWaterKw = 0;
    int minutes = Slots.SECONDS / 60;
    for (int minute = 1; minute <= minutes; minute++) {
      house.runUntil(start.plusSeconds(60L * minute), inputs);
      powerKw += house.powerKw() / minutes;
      hotWaterKw += house.work() == DeskHouse.Work.HOT_WATER ? house.powerKw() / minutes : 0;
    }
    return String.join(
            ",",
            start.toString(),
            Text.fixed(roomC, 1),
            Text.fixed(house.outdoorC(), 1),
            Text.fixed(powerKw, 3),
            Text.fixed(offsetKw, 3),
            Text.fixed(hotWaterKw, 3))
        + "\n";
  }
}
