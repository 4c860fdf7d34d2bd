package io.flexpool.agent;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.control.ClockWatch;
import io.flexpool.agent.control.Contact;
import io.flexpool.agent.control.Decision;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.control.Task;
import io.flexpool.agent.history.History;
import io.flexpool.agent.internal.control.ActivationControl;
import io.flexpool.agent.internal.control.ControlCycle;
import io.flexpool.agent.internal.control.FeedbackControl;
import io.flexpool.agent.internal.learner.Learned;
import io.flexpool.agent.internal.learner.Learner;
import java.time.Instant;
import java.time.ZoneId;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** The parts of an agent that depend on the home's terms. New terms replace them all at once. */
record AgentParts(
    AgentSettings settings,
    Learner learner,
    OpenOffers offers,
    ActivationControl control,
    FeedbackControl feedback,
    SensorValidation validation,
    Obstacles obstacles) {

  /** They go on from {@code state}. */
  static AgentParts of(
      AgentSettings settings,
      Learner learner,
      boolean guarded,
      AgentState state,
      History history,
      ClockWatch clockWatch,
      Contact contact) {
    Building building = settings.building();
    SensorValidation validation = new SensorValidation(building, state.frozenC());
    return new AgentParts(
        settings,
        learner,
        new OpenOffers(learner, guarded, state.details().offeredDays(), state.offeredUntil()),
        new ActivationControl(building, settings.reboundShare(), guarded, state.run()),
        new FeedbackControl(
            settings.asset(), building, settings.feedback(), state.details().feedback()),
        validation,
        new Obstacles(building, history, clockWatch, contact, validation));
  }

  Learned learned() {
    return learner.learned();
  }

  /** Follows the task, and then feedback. Offers are renewed when either ends. */
  Decision decide(
      ControlCycle cycle, @Nullable Task task, OptionalDouble feedbackLevel, ZoneId zone) {
    boolean wasRunning = control.isRunning();
    boolean wasLowered = feedback.isRunning();
    Decision decision =
        feedback.decide(
            cycle,
            control.decide(cycle, task),
            feedbackLevel.isPresent() && takesFeedback(cycle.now())
                ? feedbackLevel
                : OptionalDouble.empty(),
            zone);
    if ((wasRunning && !control.isRunning()) || (wasLowered && !feedback.isRunning())) {
      offers.onActivationEnded(cycle.now());
    }
    return decision;
  }

  /** Returns whether an activation or feedback was running. */
  boolean endSteering(StopReason reason, Instant now) {
    boolean wasLowered = feedback.isRunning();
    feedback.end(now);
    return control.end(reason) || wasLowered;
  }

  /**
   * Feedback needs a building that is learned, since only its model says how far the room lags. It
   * also needs a store on offer, since no other plan can be revised for what a run has taken.
   */
  private boolean takesFeedback(Instant now) {
    return settings.terms().store() && learned().canOffer() && learner.bearsLowering(now);
  }
}
