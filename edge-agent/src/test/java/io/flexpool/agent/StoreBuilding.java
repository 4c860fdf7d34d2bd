package io.flexpool.agent;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** A building that obeys the storage model exactly, so that tests know the right answers. */
public final class StoreBuilding {
  public static final Building BUILDING = new Building(new ComfortBand(19, 24), 4);
  public static final double A_UP = 0.025;
  public static final double A_DOWN = 0.04;
  public static final double B = 0.2;
  public static final double F = 0.4;

  private StoreBuilding() {}

  public static double outdoorC(Instant time) {
    double days = time.getEpochSecond() / 86_400.0;
    return 3 + 3 * Math.sin(2 * Math.PI * days) + 4 * Math.sin(days * 0.9);
  }

  public static double baselineKw(double outdoorC) {
    return 0.08 * (21 - outdoorC);
  }

  public static Weather weather(LocalDay day, double shiftK) {
    Instant start = day.slotStart(-96);
    return new Weather(
        start,
        SlotValues.generate(292, t -> outdoorC(Slots.plus(start, t)) + shiftK),
        SlotValues.constant(292, 0));
  }

  /** Three weeks up to {@code day}, with an offset on each of the last {@code testDays}. */
  public static List<SlotRecord> slots(LocalDay day, int testDays) {
    return slots(day, 21, testDays);
  }

  public static List<SlotRecord> slots(LocalDay day, int days, int testDays) {
    List<SlotRecord> slots = new ArrayList<>();
    double state = F;
    for (int t = -days * 96; t < 0; t++) {
      Instant start = day.slotStart(t);
      boolean testing =
          t >= -testDays * 96 && Math.floorMod(t, 96) >= 8 && Math.floorMod(t, 96) < 18;
      double offsetKw = !testing ? 0 : Math.floorDiv(t, 96) % 2 == 0 ? -0.6 : 1;
      double makingUpKw = testing ? 0 : B * (F - state) / (state < F ? A_UP : A_DOWN);
      double outdoorC = outdoorC(start);
      slots.add(
          new SlotRecord(
              start,
              19 + 5 * state,
              outdoorC,
              0,
              baselineKw(outdoorC) + offsetKw + makingUpKw,
              offsetKw,
              testing,
              Double.NaN));
      state += testing ? offsetKw * (offsetKw > 0 ? A_UP : A_DOWN) : B * (F - state);
    }
    return slots;
  }

  public static String csv(List<SlotRecord> slots) {
    return slots.stream()
        .map(
            s ->
                s.start()
                    + ","
                    + s.indoorC()
                    + ","
                    + s.outdoorC()
                    + ","
                    + s.powerKw()
                    + ","
                    + s.offsetKw())
        .collect(Collectors.joining("\n", "time,indoor_c,outdoor_c,power_kw,offset_kw\n", ""));
  }

  public static History history(List<SlotRecord> slots) {
    History history = new History();
    slots.forEach(history::add);
    return history;
  }

  /** An agent that is ready to offer for {@code day}. */
  public static Agent agent(LocalDay day, Clock clock) {
    return new Agent(
        AgentSettings.defaults("a", BUILDING), history(slots(day.plusDays(-1), 10)), clock);
  }

  public static Optional<Offer> offer(Agent agent, LocalDay day) {
    agent.onForecast(forecast(day));
    return agent.takeOffer();
  }

  public static Forecast forecast(LocalDay day) {
    return new Forecast(day, day.slotStart(-48), day.slotStart(-24), weather(day, 0));
  }
}
