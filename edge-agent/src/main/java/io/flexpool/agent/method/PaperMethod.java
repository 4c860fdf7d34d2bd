package io.flexpool.agent.method;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.control.Expectation;
import io.flexpool.agent.control.TestOffsets;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.internal.control.ReboundLimiter;
import io.flexpool.agent.internal.offering.EnvelopeDesigner;
import io.flexpool.agent.internal.paper.PaperOffers;
import io.flexpool.agent.learning.Baseline;
import io.flexpool.agent.learning.Response;
import io.flexpool.agent.learning.Responses;
import io.flexpool.agent.learning.StorageModel;
import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.agent.offering.Trust;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.series.Series;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The method of the paper, for studies: a store without a leak, one offer a day that does not
 * shrink with errors, and no comfort guard.
 */
public final class PaperMethod implements Method {
  private static final int MIN_SLOTS = 7 * 24 * Slots.PER_HOUR;

  private final PaperOffers offers;
  private final Building building;
  private final TestOffsets tests;
  private final Map<LocalDay, Baseline> promised = new HashMap<>();
  private @Nullable StorageModel model;
  private Baseline baseline = Baseline.UNKNOWN;

  public PaperMethod(String asset, Building building, OfferTerms terms, double reboundShare) {
    this.building = building;
    this.offers =
        new PaperOffers(
            new EnvelopeDesigner(
                asset,
                building,
                terms,
                reboundShare,
                ReboundLimiter.longestHoldSlots(reboundShare, false)));
    this.tests = new TestOffsets(asset, building);
  }

  @Override
  public void restore(@Nullable StorageModel stored, @Nullable Response response) {
    model = stored;
  }

  @Override
  public @Nullable StorageModel model() {
    return model;
  }

  @Override
  public @Nullable Response response() {
    return null;
  }

  @Override
  public void learn(History history, Weather outlook, ZoneId zone, Instant now) {
    History recent = history.before(now, History.MAX_DAYS);
    if (model != null) {
      model = model.retrained(recent, building, zone);
    } else if (recent.size() >= MIN_SLOTS) {
      model = StorageModel.learn(recent, building, zone, false).orElse(null);
    }
    if (model != null) {
      baseline = model.baseline().predict(outlook);
    }
  }

  @Override
  public void onSlot(SlotRecord slot) {}

  @Override
  public boolean knowsBaseline() {
    return model != null;
  }

  /** Each day of testing yields about one sample in each direction. */
  @Override
  public int testDaysLeft() {
    return model == null ? Responses.MIN_SAMPLES : model.responses().samplesMissing(building);
  }

  @Override
  public Optional<Activation> test(Instant now, ZoneId zone) {
    return tests.at(now, zone, baseline);
  }

  @Override
  public boolean isGuarded() {
    return false;
  }

  @Override
  public Series baselineKw() {
    return baseline.powerKw();
  }

  @Override
  public Expectation expectation(Instant now) {
    return Expectation.of(baseline, building.comfort());
  }

  @Override
  public ComfortBand band(Instant now) {
    return building.comfort();
  }

  @Override
  public Trust trust() {
    return Trust.FULL;
  }

  @Override
  public void promise(Forecast forecast) {
    LocalDay day = forecast.day();
    promised.keySet().removeIf(other -> other.date().isBefore(day.date().minusDays(7)));
    promised.put(
        day, PaperOffers.baselineFor(Objects.requireNonNull(model), forecast.weather(), day));
  }

  @Override
  public Offer offer(LocalDay day, Instant now, List<Activation> booked) {
    return offers.offer(
        Objects.requireNonNull(model),
        Trust.FULL,
        Objects.requireNonNull(promised.get(day)),
        day,
        now,
        0);
  }

  @Override
  public boolean hasDrifted(Instant now, List<Activation> booked) {
    return false;
  }
}
