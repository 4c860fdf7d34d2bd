package io.flexpool.agent.internal.home;

import io.flexpool.agent.internal.learner.Learned;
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
import org.jspecify.annotations.Nullable;

/** Puts a home's offers together, and remembers what they assumed. */
final class HomeOffers {
  /** An offer is refreshed once the room is this share of its band from where it assumed it. */
  private static final double DRIFT_SHARE = 0.08;

  /** Less than this is a sensor's noise. */
  private static final double MIN_DRIFT_K = 0.25;

  /** What an offer took the home's state to be in a slot. */
  private record Assumed(Instant slot, double residualK, Charge charge) {}

  private final EnvelopeDesigner designer;
  private @Nullable Assumed assumed;

  HomeOffers(EnvelopeDesigner designer) {
    this.designer = designer;
  }

  String asset() {
    return designer.asset();
  }

  Offer offer(
      LocalDay day,
      OfferedBaseline baseline,
      HomeState state,
      Learned learned,
      Instant now,
      List<Activation> booked) {
    Offer envelopes =
        new EnvelopeOffers(designer, state.home, state)
            .offer(day, baseline.baselineKw(), learned.trust(), now);
    Flexibility plain = envelopes.flexibility();
    Store store =
        designer.terms().store()
            ? new StoreDesigner(state.home, state, designer.terms().risk(), day, plain.baselineKw())
                .design(booked)
            : null;
    if (!now.isBefore(day.start())) {
      assumed =
          new Assumed(
              Slots.plus(state.home.features.start, state.slot()),
              state.residualK(),
              state.chargeAt(state.slot(), booked));
    }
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

  boolean hasDrifted(HomeState state, List<Activation> booked) {
    if (assumed == null) {
      return true;
    }
    Response response = state.home.model.response();
    int from = state.home.slotOf(assumed.slot);
    Charge charge = assumed.charge;
    for (int t = from; t < state.slot(); t++) {
      charge = response.device().dynamics().next(charge, state.plannedKw(t, charge, booked));
    }
    double driftK =
        state.residualK()
            - assumed.residualK * HomeForecast.fading(state.slot() - from)
            + response.room().kPerKwh()
                * (state.chargeAt(state.slot(), booked).storedKwh() - charge.storedKwh());
    return Math.abs(driftK) > Math.max(MIN_DRIFT_K, DRIFT_SHARE * designer.building().spanK());
  }
}
