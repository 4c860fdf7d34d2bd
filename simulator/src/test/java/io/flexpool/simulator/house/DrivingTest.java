package io.flexpool.simulator.house;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.Agent;
import io.flexpool.agent.AgentSettings;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.building.ComfortSchedule;
import io.flexpool.agent.device.Installation;
import io.flexpool.agent.device.Role;
import io.flexpool.agent.history.History;
import io.flexpool.flexibility.Envelope;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.message.Setpoints;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.world.Climate;
import io.flexpool.simulator.world.Site;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import io.flexpool.time.SteppedClock;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Houses with no history, each driven through the real device layer. Once a house offers, it is
 * given its whole envelope for three hours each day, down and up in turn, at varying times.
 * Delivery is measured against a twin that is never steered.
 */
class DrivingTest {
  private static final int HOUSES = 8;
  private static final int DAYS = 36;
  private static final LocalDay FIRST = Examples.day("2026-01-01");
  private static final Climate CLIMATE = Climate.generate(Site.LAUSANNE, FIRST, DAYS + 2, 7);

  // By direction: down, then up.
  private final double[] askedKw = new double[2];
  private final double[] givenKw = new double[2];
  private int activations;
  private int violations;
  private int latestFirstOffer;

  @ParameterizedTest
  @CsvSource({
    "POWER_LIMIT, POWER_SURPLUS, false",
    "POWER_LIMIT, POWER_SURPLUS, true",
    "TEMPERATURE_OFFSET, TEMPERATURE_OFFSET, false",
    "TEMPERATURE_OFFSET, TEMPERATURE_OFFSET, true",
    "SG_READY, SG_READY, false",
    "SG_READY, SG_READY, true"
  })
  void aNewHouseComesToOfferAndDeliversMostOfIt(Role down, Role up, boolean onOff) {
    Random random = new Random(3);
    for (int i = 0; i < HOUSES; i++) {
      live(HouseParameters.random("house-" + i, random), down, up, onOff);
    }
    double violationPercent = 100.0 * violations / (HOUSES * DAYS * 288);
    System.out.printf(
        Locale.ROOT,
        "driving %s, %s: delivered %.0f%% down and %.0f%% up of %.2f and %.2f kW offered, %.3f%%"
            + " violations, first offer by day %d%n",
        down,
        onOff ? "on/off" : "modulating",
        100 * givenKw[0] / askedKw[0],
        100 * givenKw[1] / askedKw[1],
        askedKw[0] / activations / 18,
        askedKw[1] / activations / 18,
        violationPercent,
        latestFirstOffer);
    assertThat(latestFirstOffer).isBetween(11, 21);

    assertThat(givenKw[0] / askedKw[0]).isBetween(0.8, 1.15);
    assertThat(givenKw[1] / askedKw[1]).isBetween(0.8, 1.15);
    assertThat(violationPercent).isLessThan(0.1);
  }

  private void live(HouseParameters house, Role down, Role up, boolean onOff) {
    SteppedClock clock = new SteppedClock(FIRST.start());
    Building building =
        new Building(
            Building.Kind.HOUSE,
            new ComfortBand(19, 24),
            house.maxPowerKw(),
            true,
            true,
            down.actuator(-1, !down.isPower()),
            up.actuator(1, !up.isPower()),
            ComfortSchedule.NONE);
    Appliance steered = new Appliance(house, onOff, CLIMATE);
    Appliance twin = new Appliance(house, onOff, CLIMATE);
    Installation installation = steered.install(building, down, up, clock);
    Agent agent = new Agent(AgentSettings.defaults(house.name(), building), new History(), clock);
    int firstOffer = DAYS;
    for (int index = 0; index < DAYS; index++) {
      LocalDay day = FIRST.plusDays(index);
      agent.onForecast(
          new Forecast(day, day.start(), day.start(), Forecast.around(day, CLIMATE.weather())));
      int turn = index;
      Optional<Activation> activation =
          agent.takeOffer().map(offer -> wholeEnvelope(offer, 24 + turn * 7 % 40, turn % 2));
      if (activation.isPresent()) {
        firstOffer = Math.min(firstOffer, index);
        activations++;
        agent.onSetpoints(
            new Setpoints(house.name(), index, day.start(), List.of(activation.get())));
      }
      for (Instant now = day.start(); now.isBefore(day.end()); now = now.plus(House.STEP)) {
        installation.apply(agent.step(installation.read()));
        steered.step(now);
        twin.step(now);
        clock.set(now.plus(House.STEP));
        violations += building.comfort().isViolatedBy(steered.house.indoorC()) ? 1 : 0;
        if (activation.isPresent() && activation.get().covers(now)) {
          askedKw[index % 2] += activation.get().offsetKwAt(now);
          givenKw[index % 2] += steered.heatingKw() - twin.heatingKw();
        }
      }
    }
    latestFirstOffer = Math.max(latestFirstOffer, firstOffer);
  }

  private static Activation wholeEnvelope(Offer offer, int start, int direction) {
    Envelope envelope = offer.flexibility().envelopes().get(0);
    double kw = (direction == 0 ? envelope.downKw() : envelope.upKw()).get(start);
    return new Activation(
        offer.day().slotStart(start),
        SlotValues.constant(12, kw),
        offer.flexibility().baselineKw().window(start, 12));
  }
}
