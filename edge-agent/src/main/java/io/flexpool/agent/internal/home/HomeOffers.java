package io.flexpool.agent.internal.home;

import io.flexpool.agent.internal.learner.DayOffers;
import io.flexpool.agent.internal.learner.Learned;
import io.flexpool.agent.internal.learner.OfferedBaseline;
import io.flexpool.agent.internal.offering.EnvelopeDesigner;
import io.flexpool.agent.learning.Response;
import io.flexpool.flexibility.Charge;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Store;
import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts a home's offers for one day together, and remembers what the last one assumed. */
final class HomeOffers implements DayOffers {
  /** An offer is refreshed once the room is this share of its band from where it assumed it. */
  private static final double DRIFT_SHARE = 0.08;

  /** Less than this is a sensor's noise. */
  private static final double MIN_DRIFT_K = 0.25;

  /** The home's state in the first slot of the day that has not ended. */
  private record Start(Instant slot, double residualK, Charge charge) {}

  private final EnvelopeDesigner designer;
  private final LocalDay day;
  private final OfferedBaseline baseline;
  private final Supplier<HomeState> states;
  private final Supplier<Learned> learning;
  private @Nullable Start assumed;

  HomeOffers(
      EnvelopeDesigner designer,
      LocalDay day,
      OfferedBaseline baseline,
      Supplier<HomeState> states,
      Supplier<Learned> learning) {
    this.designer = designer;
    this.day = day;
    this.baseline = baseline;
    this.states = states;
    this.learning = learning;
  }

  @Override
  public OfferedBaseline baseline() {
    return baseline;
  }

  @Override
  public Offer offer(Instant now, List<Activation> booked) {
    HomeState state = states.get();
    Learned learned = learning.get();
    Offer envelopes =
        new EnvelopeOffers(designer, state.home, state)
            .offer(day, baseline.baselineKw(), learned.trust(), now);
    Flexibility plain = envelopes.flexibility();
    Store store =
        designer.terms().store()
            ? new StoreDesigner(state.home, state, designer.terms().risk(), day, plain.baselineKw())
                .design(booked)
            : null;
    assumed = start(state, booked);
    Flexibility whole =
        new Flexibility(
            plain.asset(), plain.baselineKw(), plain.envelopes(), plain.shifts(), store);
    boolean idle = baseline.resting() || learned.meterStuck() || learned.testDaysLeft() > 0;
    return new Offer(
        day,
        now,
        envelopes.risk(),
        envelopes.recoverySlots(),
        envelopes.maxActivations(),
        idle ? whole.between(day.slots(), day.slots()) : whole,
        baseline.detail());
  }

  @Override
  public boolean hasDrifted(Instant now, List<Activation> booked) {
    if (assumed == null) {
      return true;
    }
    HomeState state = states.get();
    Start present = start(state, booked);
    Response response = state.home.model.response();
    int from = state.home.slotOf(assumed.slot);
    int until = state.home.slotOf(present.slot);
    Charge charge = assumed.charge;
    for (int t = from; t < until; t++) {
      charge = response.device().dynamics().next(charge, state.plannedKw(t, charge, booked));
    }
    double driftK =
        present.residualK
            - assumed.residualK * HomeForecast.fading(until - from)
            + response.room().kPerKwh() * (present.charge.storedKwh() - charge.storedKwh());
    return Math.abs(driftK) > Math.max(MIN_DRIFT_K, DRIFT_SHARE * designer.building().spanK());
  }

  private Start start(HomeState state, List<Activation> booked) {
    int slot = Math.max(state.slot(), state.home.slotOf(day.start()));
    return new Start(
        Slots.plus(state.home.features.start, slot),
        state.residualK() * HomeForecast.fading(slot - state.slot()),
        state.chargeAt(slot, booked));
  }
}
