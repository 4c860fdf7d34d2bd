package io.flexpool.agent;

import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.control.Expectation;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.internal.learner.DayOffers;
import io.flexpool.agent.internal.learner.Learned;
import io.flexpool.agent.internal.learner.Learner;
import io.flexpool.agent.internal.learner.OfferedBaseline;
import io.flexpool.agent.internal.learner.StoredModel;
import io.flexpool.agent.method.Method;
import io.flexpool.message.Activation;
import io.flexpool.message.Forecast;
import io.flexpool.message.Offer;
import io.flexpool.series.Weather;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Lets an agent run the {@link Method} that a study has passed in. */
record MethodLearner(Method method) implements Learner {
  static MethodLearner restored(Method method, AgentState state) {
    method.restore(state.model(), state.response());
    return new MethodLearner(method);
  }

  @Override
  public void learn(History history, Weather forecast, ZoneId zone, Instant now) {
    method.learn(history, forecast, zone, now);
  }

  @Override
  public void onSlot(SlotRecord slot) {
    method.onSlot(slot);
  }

  @Override
  public Learned learned() {
    return new Learned(
        new StoredModel(method.model(), method.response()),
        method.knowsBaseline(),
        method.baselineKw(),
        method.gain(),
        method.trust(),
        method.testDaysLeft(),
        method.testPauseDays(),
        method.isMeterStuck(),
        method.holdsBack());
  }

  @Override
  public Expectation expectation(Instant now) {
    return method.expectation(now);
  }

  @Override
  public ComfortBand band(Instant now) {
    return method.band(now);
  }

  @Override
  public Optional<Activation> test(Instant now, ZoneId zone) {
    return method.test(now, zone);
  }

  @Override
  public DayOffers open(Forecast forecast, @Nullable OfferedBaseline offered) {
    method.promise(forecast);
    return new DayOffers() {
      @Override
      public @Nullable OfferedBaseline baseline() {
        return null;
      }

      @Override
      public Offer offer(Instant now, List<Activation> booked) {
        return method.offer(forecast.day(), now, booked);
      }

      @Override
      public boolean hasDrifted(Instant now, List<Activation> booked) {
        return method.hasDrifted(now, booked);
      }
    };
  }

  /** A study's method foresees nothing, so the guard alone decides. */
  @Override
  public boolean bearsLowering(Instant now) {
    return true;
  }
}
