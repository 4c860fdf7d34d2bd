package io.flexpool.agent.home;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.control.Expectation;
import io.flexpool.agent.control.RoomGain;
import io.flexpool.agent.control.Steering;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.Screening;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.internal.offering.EnvelopeDesigner;
import io.flexpool.agent.learning.Baseline;
import io.flexpool.agent.learning.Response;
import io.flexpool.agent.learning.StorageModel;
import io.flexpool.agent.method.Method;
import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.agent.offering.Trust;
import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Store;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Learns a lived-in home every day, follows it between, and offers it. */
public final class HomeMethod implements Method {
  /** What a history must hold to be learned from, for messages. */
  public static final String NEEDS = HomeFit.NEEDS;

  /** The weather of these past days is still felt in the building. */
  private static final int FELT_DAYS = 4;

  private static final int RECENT_SLOTS = 6 * Slots.PER_HOUR;

  /** An offer is refreshed once the room is this share of its band from where it assumed it. */
  private static final double DRIFT_SHARE = 0.08;

  private static final double MIN_DRIFT_K = 0.25;

  /** What an offer took the home's state to be in a slot. */
  private record Assumed(Instant slot, double residualK, Charge charge) {}

  private final EnvelopeDesigner designer;
  private final Building building;
  private final int minSlots;
  private final StepTests tests;
  private final Map<LocalDay, OfferedBaseline> promises = new HashMap<>();
  private @Nullable StorageModel released;
  private @Nullable Response response;
  private @Nullable HomeForecast home;
  private @Nullable HomeState state;
  private @Nullable Assumed assumed;
  private @Nullable Expectation expectation;
  private @Nullable ZoneId zone;
  private Baseline heating = Baseline.UNKNOWN;
  private Series baselineKw = Baseline.UNKNOWN.powerKw();
  private Trust trust = Trust.FULL;
  private RoomGain gain = Method.super.gain();
  private boolean meterStuck;
  private int testPauseDays;

  /** A home that was never learned is first observed for {@code observingDays}. */
  public HomeMethod(
      String asset, Building building, OfferTerms terms, double reboundShare, int observingDays) {
    // Only a device that takes a power can hold its rebound back.
    double limit = building.down() == Actuator.POWER ? reboundShare : Double.POSITIVE_INFINITY;
    this.designer =
        new EnvelopeDesigner(asset, building, terms, limit, Steering.longestHoldSlots(limit, true));
    this.building = building;
    this.minSlots = observingDays * WeatherFeatures.SLOTS_PER_DAY;
    this.tests = new StepTests(asset, building);
  }

  @Override
  public void restore(@Nullable StorageModel model, @Nullable Response stored) {
    released = model;
    response = stored;
  }

  @Override
  public @Nullable StorageModel model() {
    return released;
  }

  @Override
  public @Nullable Response response() {
    return response;
  }

  @Override
  public void learn(History history, Weather outlook, ZoneId poolZone, Instant now) {
    zone = poolZone;
    Screening screening =
        new Screening(
            history.withoutGaps(history.end().filter(now::isAfter).orElse(now), History.MAX_DAYS),
            building);
    List<SlotRecord> slots = screening.slots();
    meterStuck = screening.isMeterStuck();
    boolean known = response != null || released != null;
    if (slots.isEmpty() || (!known && history.size() < minSlots)) {
      return;
    }
    HomeModel before = home == null ? null : home.model;
    HomeModel model =
        new HomeFit(new TrainingData(slots, poolZone, outlook.hasIrradiance()), building)
            .fit(before, this::prior)
            .orElse(
                before != null && (outlook.hasIrradiance() || !before.usesSun()) ? before : null);
    if (model == null) {
      home = null;
      state = null;
      return;
    }
    response = model.response();

    home = new HomeForecast(model, building, weather(slots, outlook, now), poolZone);
    state =
        new HomeState(
            home, slots.subList(Math.max(0, slots.size() - RECENT_SLOTS), slots.size()), now);
    heating = home.heating();
    baselineKw = home.series(home.range::baselineKw);
    trust = Trust.earnedBy(history, building, now);
    gain = Priors.gain(model, building);
    testPauseDays = testDaysLeft() > 0 ? TestBudget.pauseDays(slots, model.response(), now) : 0;
    expectation = null;
  }

  @Override
  public void onSlot(SlotRecord slot) {
    if (state == null) {
      return;
    }

    state.add(slot);
    expectation = null;
  }

  @Override
  public boolean knowsBaseline() {
    return home != null;
  }

  /** Both ways teach the same room, so one that is seldom open need not be waited for. */
  @Override
  public int testDaysLeft() {
    int enough = HomeFit.ENOUGH_RUNS;
    if (response == null) {
      return enough;
    }
    int down = response.downSpells();
    int up = response.upSpells();
    int each =
        enough - Math.min(building.canLower() ? down : enough, building.canRaise() ? up : enough);
    return Math.max(0, Math.min(each, 2 * enough - down - up));
  }

  @Override
  public Optional<Activation> test(Instant now, ZoneId poolZone) {
    return home == null || meterStuck || testPauseDays > 0
        ? Optional.empty()
        : tests.at(now, poolZone, home);
  }

  @Override
  public int testPauseDays() {
    return testPauseDays;
  }

  @Override
  public boolean isMeterStuck() {
    return meterStuck;
  }

  @Override
  public RoomGain gain() {
    return gain;
  }

  @Override
  public boolean holdsBack() {
    return home != null && home.isNearLimit(building.canLower() ? -1 : 1);
  }

  @Override
  public boolean isGuarded() {
    return true;
  }

  @Override
  public Series baselineKw() {
    return baselineKw;
  }

  @Override
  public Expectation expectation(Instant now) {
    if (home == null
        || state == null
        || home.slotOf(now) != state.slot()
        || !home.isKnown(state.slot())) {
      ComfortBand band = band(now);
      return new Expectation(
          heating, 0, band.minC() + building.sensorStepK(), band.maxC() - building.sensorStepK());
    }
    if (expectation == null) {
      expectation =
          new Expectation(
              heating,
              home.range.hotWaterKw[state.slot()],
              state.guardLimitC(-1),
              state.guardLimitC(1));
    }
    return expectation;
  }

  @Override
  public ComfortBand band(Instant now) {
    return zone == null || building.schedule().periods().isEmpty()
        ? building.comfort()
        : building.bandAt(LocalTime.ofInstant(now, zone));
  }

  @Override
  public Trust trust() {
    return trust;
  }

  @Override
  public void promise(Forecast forecast) {
    LocalDay day = forecast.day();
    promises.keySet().removeIf(other -> other.date().isBefore(day.date().minusDays(7)));
    promises.put(day, OfferedBaseline.of(designer.asset(), day, Objects.requireNonNull(home)));
  }

  @Override
  public Offer offer(LocalDay day, Instant now, List<Activation> booked) {
    OfferedBaseline promise = Objects.requireNonNull(promises.get(day));
    HomeForecast ahead = Objects.requireNonNull(home);
    HomeState present = Objects.requireNonNull(state);
    Offer menu =
        new EnvelopeOffers(designer, ahead, present).offer(day, promise.baselineKw(), trust, now);
    Flexibility plain = menu.flexibility();
    Store store =
        designer.terms().store()
            ? new StoreDesigner(ahead, present, designer.terms().risk(), day, plain.baselineKw())
                .design(booked)
            : null;
    if (!now.isBefore(day.start())) {
      assumed =
          new Assumed(
              Slots.plus(ahead.features.start, present.slot()),
              present.residualK(),
              present.chargeAt(present.slot(), booked));
    }
    Flexibility whole =
        new Flexibility(
            plain.asset(), plain.baselineKw(), plain.envelopes(), plain.shifts(), store);
    return new Offer(
        day,
        now,
        menu.risk(),
        menu.recoverySlots(),
        menu.maxActivations(),
        promise.resting() || meterStuck || testDaysLeft() > 0
            ? whole.between(day.slots(), day.slots())
            : whole,
        promise.detail());
  }

  @Override
  public boolean hasDrifted(Instant now, List<Activation> booked) {
    if (home == null || state == null) {
      return false;
    }
    if (assumed == null) {
      return true;
    }
    Response learned = home.model.response();
    int from = home.slotOf(assumed.slot);
    Charge charge = assumed.charge;
    for (int t = from; t < state.slot(); t++) {
      charge = learned.device().dynamics().next(charge, state.plannedKw(t, charge, booked));
    }
    double driftK =
        state.residualK()
            - assumed.residualK * HomeForecast.fading(state.slot() - from)
            + learned.room().kPerKwh()
                * (state.chargeAt(state.slot(), booked).storedKwh() - charge.storedKwh());
    return Math.abs(driftK) > Math.max(MIN_DRIFT_K, DRIFT_SHARE * building.spanK());
  }

  private Response prior(Response usual) {
    return response != null
        ? Priors.after(response, usual)
        : released != null ? Priors.after(released, usual, building) : usual;
  }

  /** The last days as they were measured, and then the forecast. */
  private static Weather weather(List<SlotRecord> slots, Weather outlook, Instant now) {
    Instant start = Slots.plus(Slots.floor(now), -FELT_DAYS * WeatherFeatures.SLOTS_PER_DAY);
    Weather ahead = outlook.window(start, Math.max(0, Slots.index(start, outlook.end())));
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
