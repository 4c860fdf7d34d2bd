package io.flexpool.agent.gateway;

import io.flexpool.agent.Agent;
import io.flexpool.agent.AgentState;
import io.flexpool.agent.Health;
import io.flexpool.agent.control.Run;
import io.flexpool.agent.control.StopReason;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Setpoints;
import io.flexpool.message.Status;
import io.flexpool.mqtt.MqttLink;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Puts what a control cycle has changed into the event log, in words. */
final class ChangeEvents {
  private final EventLog events;
  private @Nullable Run notedRun;
  private boolean wasLowered;

  ChangeEvents(EventLog events, @Nullable Run lastRun) {
    this.events = events;
    this.notedRun = lastRun;
  }

  void note(Agent agent, MqttLink link) {
    if (agent.isLoweredByFeedback() != wasLowered) {
      events.add(
          "feedback on the grid's load " + (wasLowered ? "lets go" : "lowers the heat pump"));
      wasLowered = !wasLowered;
    }
    AgentState state = agent.state();
    Run run = state.run();
    if (run != null) {
      noteRun(run, state.setpoints(), agent.now());
    }
    boolean connecting = !link.isConnected() && link.failure().isEmpty();
    events.addIfChanged("status", status(agent, state, connecting));
    if (!link.failure().isEmpty()) {
      events.addIfChanged("broker", "cannot reach the broker: " + link.failure());
    }
  }

  private void noteRun(Run run, @Nullable Setpoints setpoints, Instant now) {
    String subject = "the activation from " + run.start();
    StopReason end = run.end();
    if (!run.equals(notedRun)) {
      notedRun = run;
      events.add(subject + (end == null ? " runs" : " ended: " + JsonBuilder.label(end)));
    }
    if (end == null && setpoints != null) {
      setpoints
          .at(now)
          .map(activation -> subject + asks(activation.directionAt(now)))
          .ifPresent(text -> events.addIfChanged("direction", text));
    }
  }

  private static String asks(int direction) {
    return direction == 0
        ? " now leaves the heat pump to its own controller"
        : " now asks for " + (direction < 0 ? "less" : "more") + " power";
  }

  private static String status(Agent agent, AgentState state, boolean connecting) {
    Status status = agent.status();
    // An agent first learns from its history when a forecast comes, so its days are a guess.
    String wait =
        state.forecast() == null
            ? ", waiting for its first forecast"
            : ", about " + status.daysLeft() + " days to the first offer";
    boolean noteHolds = !(connecting && agent.health() == Health.OUT_OF_TOUCH);
    return status.phase()
        + (status.daysLeft() == 0 ? "" : wait)
        + (status.optedOut() ? ", opted out" : "")
        + (noteHolds && !status.note().isEmpty() ? "; " + status.note() : "");
  }
}
