package io.flexpool.agent.internal.home;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.control.Expectation;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.Screening;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.internal.control.ReboundLimiter;
import io.flexpool.agent.internal.learner.DayOffers;
import io.flexpool.agent.internal.learner.Learned;
import io.flexpool.agent.internal.learner.Learner;
import io.flexpool.agent.internal.learner.OfferedBaseline;
import io.flexpool.agent.internal.learner.StoredModel;
import io.flexpool.agent.internal.offering.EnvelopeDesigner;
import io.flexpool.agent.internal.season.SeasonWatch;
import io.flexpool.agent.learning.Baseline;
import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.agent.offering.Trust;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Fits a lived-in home to its history every day, and follows it in between. */
public final class HomeLearner implements Learner {
  /** What a history must hold to be learned from, for messages. */
  public static final String NEEDS = HomeFit.NEEDS;

  /** The weather of these past days is still felt in the building. */
  private static final int FELT_DAYS = 4;

  /** The heat of these past slots may still be on its way to the room. */
  private static final int RECENT_SLOTS = 6 * Slots.PER_HOUR;

  private final Building building;
  private final int minSlots;
  private final StepTests tests;
  private final EnvelopeDesigner designer;

  private Learned learned;
  private @Nullable HomeState state;
  private @Nullable Expectation expectation;
  private @Nullable Boolean bearsLowering;
  private @Nullable ZoneId zone;
  private Baseline heating = Baseline.UNKNOWN;

  /** A home that was never learned is first observed for {@code observingDays}. */
  public HomeLearner(
      String asset,
      Building building,
      OfferTerms terms,
      double reboundShare,
      int observingDays,
      StoredModel stored) {
    // Only a device that takes a power can hold its rebound back.
    double limit = building.down() == Actuator.POWER ? reboundShare : Double.POSITIVE_INFINITY;
    this.designer =
        new EnvelopeDesigner(
            asset, building, terms, limit, ReboundLimiter.longestHoldSlots(limit, true));
    this.building = building;
    this.minSlots = observingDays * WeatherFeatures.SLOTS_PER_DAY;
    this.tests = new StepTests(asset, building);
    this.learned = withoutModel(stored, false);
  }

  @Override
  public void learn(History history, Weather forecast, ZoneId poolZone, Instant now) {
    zone = poolZone;
    forgetSlot();
    Screening screening =
        new Screening(
            history.withoutGaps(history.end().filter(now::isAfter).orElse(now), History.MAX_DAYS),
            building);
    List<SlotRecord> slots = SeasonWatch.withoutCooling(screening.slots(), building);
    boolean observing = learned.stored().isEmpty() && history.size() < minSlots;
    HomeModel model = observing ? null : fit(slots, poolZone, forecast.hasIrradiance());
    if (model == null) {
      state = null;
      learned = withoutModel(learned.stored(), screening.isMeterStuck());
      return;
    }
    HomeForecast home = new HomeForecast(model, building, weather(slots, forecast, now), poolZone);
    state =
        new HomeState(
            home, slots.subList(Math.max(0, slots.size() - RECENT_SLOTS), slots.size()), now);
    heating = home.heating();
    int testDaysLeft = tests.daysLeft(model.response());
    learned =
        new Learned(
            new StoredModel(learned.stored().paper(), model.response()),
            true,
            home.series(home.range::baselineKw),
            Priors.gain(model, building),
            Trust.earnedBy(history, building, now),
            testDaysLeft,
            testDaysLeft > 0 ? TestBudget.pauseDays(slots, model.response(), now) : 0,
            screening.isMeterStuck(),
            home.isNearLimit(building.canLower() ? -1 : 1));
  }

  @Override
  public void onSlot(SlotRecord slot) {
    if (state != null) {
      state.add(slot);
      forgetSlot();
    }
  }

  @Override
  public Learned learned() {
    return learned;
  }

  @Override
  public Expectation expectation(Instant now) {
    if (state == null || !state.isAt(now)) {
      ComfortBand band = band(now);
      return new Expectation(
          heating, 0, band.minC() + building.sensorStepK(), band.maxC() - building.sensorStepK());
    }
    if (expectation == null) {
      expectation =
          new Expectation(
              heating,
              state.home.range.hotWaterKw[state.slot()],
              state.guardLimitC(-1),
              state.guardLimitC(1));
    }
    return expectation;
  }

  @Override
  public boolean bearsLowering(Instant now) {
    if (state == null || !state.isAt(now)) {
      return false;
    }
    if (bearsLowering == null) {
      bearsLowering = hasChargeToGive(state);
    }
    return bearsLowering;
  }

  /** Drops what is worked out once for each slot. */
  private void forgetSlot() {
    expectation = null;
    bearsLowering = null;
  }

  private boolean hasChargeToGive(HomeState state) {
    int t = state.slot();
    // The guard sees to the room of the next hour, so the limit on what is felt now is left out.
    SlotValues leastKwh = new StoreLimits(state, designer.terms().risk(), -1, t, 1).storedKwh();
    return state.home.mayBeSteered(-1, t)
        && state.chargeAt(t, List.of()).storedKwh() >= leastKwh.get(0);
  }

  @Override
  public ComfortBand band(Instant now) {
    return zone == null || building.schedule().periods().isEmpty()
        ? building.comfort()
        : building.bandAt(LocalTime.ofInstant(now, zone));
  }

  @Override
  public Optional<Activation> test(Instant now, ZoneId poolZone) {
    return state == null || learned.meterStuck() || learned.testPauseDays() > 0
        ? Optional.empty()
        : tests.at(now, poolZone, state.home);
  }

  @Override
  public DayOffers open(Forecast forecast, @Nullable OfferedBaseline offered) {
    LocalDay day = forecast.day();
    Supplier<HomeState> present = () -> Objects.requireNonNull(state);
    return new HomeOffers(
        designer,
        day,
        offered != null ? offered : DayBaseline.of(designer.asset(), day, present.get().home),
        present,
        this::learned);
  }

  /**
   * A history that no longer teaches enough leaves the last model standing, if that can do without
   * sun or has it.
   */
  private @Nullable HomeModel fit(List<SlotRecord> slots, ZoneId poolZone, boolean sunIsForecast) {
    if (slots.isEmpty()) {
      return null;
    }
    HomeModel before = state == null ? null : state.home.model;
    return new HomeFit(new TrainingData(slots, poolZone, sunIsForecast), building)
        .fit(before, usual -> Priors.after(learned.stored(), usual, building))
        .orElse(before != null && (sunIsForecast || !before.usesSun()) ? before : null);
  }

  private Learned withoutModel(StoredModel stored, boolean meterStuck) {
    return new Learned(
        stored,
        false,
        Baseline.UNKNOWN.powerKw(),
        Learned.NO_GAIN,
        Trust.FULL,
        tests.daysLeft(stored.response()),
        0,
        meterStuck,
        false);
  }

  /** The last days as they were measured, and then the forecast. */
  private static Weather weather(List<SlotRecord> slots, Weather forecast, Instant now) {
    Instant start = Slots.plus(Slots.floor(now), -FELT_DAYS * WeatherFeatures.SLOTS_PER_DAY);
    Weather ahead = forecast.window(start, Math.max(0, Slots.index(start, forecast.end())));
    double[] outdoorC = ahead.outdoorC().toArray();
    double[] ghi = ahead.ghiWPerM2().toArray();
    int first = Slots.index(slots.get(0).start(), start);
    for (int t = Math.max(0, -first); t < Math.min(outdoorC.length, slots.size() - first); t++) {
      SlotRecord slot = slots.get(first + t);
      outdoorC[t] = Double.isNaN(slot.outdoorC()) ? outdoorC[t] : slot.outdoorC();
      ghi[t] = Double.isNaN(slot.ghiWPerM2()) ? ghi[t] : slot.ghiWPerM2();
    }
    return new Weather(start, SlotValues.of(outdoorC), SlotValues.of(ghi));
  }
}
