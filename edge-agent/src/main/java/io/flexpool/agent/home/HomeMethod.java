package io.flexpool.agent.home;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.control.Expectation;
import io.flexpool.agent.control.RoomGain;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.internal.home.HomeLearner;
import io.flexpool.agent.internal.learner.DayOffers;
import io.flexpool.agent.internal.learner.Learner;
import io.flexpool.agent.internal.learner.StoredModel;
import io.flexpool.agent.learning.Response;
import io.flexpool.agent.learning.StorageModel;
import io.flexpool.agent.method.Method;
import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.agent.offering.Trust;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.series.Series;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The deployed learner, behind the interface that studies implement.
 *
 * @deprecated An agent that is given no method learns this way.
 */
@Deprecated
public final class HomeMethod implements Method {
  /** What a history must hold to be learned from, for messages. */
  public static final String NEEDS = HomeLearner.NEEDS;

  private static final int KEPT_DAYS = 7;

  private final Function<StoredModel, Learner> learners;
  private final Map<LocalDay, DayOffers> days = new HashMap<>();
  private Learner learner;

  /** A home that was never learned is first observed for {@code observingDays}. */
  public HomeMethod(
      String asset, Building building, OfferTerms terms, double reboundShare, int observingDays) {
    this.learners =
        stored -> new HomeLearner(asset, building, terms, reboundShare, observingDays, stored);
    this.learner = learners.apply(StoredModel.NONE);
  }

  @Override
  public void restore(@Nullable StorageModel model, @Nullable Response response) {
    learner = learners.apply(new StoredModel(model, response));
  }

  @Override
  public void learn(History history, Weather forecast, ZoneId zone, Instant now) {
    learner.learn(history, forecast, zone, now);
  }

  @Override
  public void onSlot(SlotRecord slot) {
    learner.onSlot(slot);
  }

  @Override
  public void promise(Forecast forecast) {
    days.keySet().removeIf(day -> day.date().isBefore(forecast.day().date().minusDays(KEPT_DAYS)));
    days.put(forecast.day(), learner.open(forecast, null));
  }

  @Override
  public Offer offer(LocalDay day, Instant now, List<Activation> booked) {
    return Objects.requireNonNull(days.get(day)).offer(now, booked);
  }

  @Override
  public boolean hasDrifted(Instant now, List<Activation> booked) {
    return knowsBaseline()
        && days.entrySet().stream()
            .filter(day -> !now.isBefore(day.getKey().start()) && now.isBefore(day.getKey().end()))
            .anyMatch(today -> today.getValue().hasDrifted(now, booked));
  }

  @Override
  public boolean isGuarded() {
    return true;
  }

  @Override
  public @Nullable StorageModel model() {
    return learner.learned().stored().paper();
  }

  @Override
  public @Nullable Response response() {
    return learner.learned().stored().response();
  }

  @Override
  public boolean knowsBaseline() {
    return learner.learned().knowsBaseline();
  }

  @Override
  public int testDaysLeft() {
    return learner.learned().testDaysLeft();
  }

  @Override
  public int testPauseDays() {
    return learner.learned().testPauseDays();
  }

  @Override
  public boolean isMeterStuck() {
    return learner.learned().meterStuck();
  }

  @Override
  public boolean holdsBack() {
    return learner.learned().nearLimits();
  }

  @Override
  public RoomGain gain() {
    return learner.learned().gain();
  }

  @Override
  public Series baselineKw() {
    return learner.learned().baselineKw();
  }

  @Override
  public Trust trust() {
    return learner.learned().trust();
  }

  @Override
  public Optional<Activation> test(Instant now, ZoneId zone) {
    return learner.test(now, zone);
  }

  @Override
  public Expectation expectation(Instant now) {
    return learner.expectation(now);
  }

  @Override
  public ComfortBand band(Instant now) {
    return learner.band(now);
  }
}
