package io.flexpool.agent.gateway;

import io.flexpool.agent.AgentState;
import io.flexpool.agent.control.SlotRecorder;
import io.flexpool.agent.internal.state.RenewedLogins;
import io.flexpool.message.Diagnosis;
import io.flexpool.message.SlotReport;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Where a gateway keeps what must outlive its process. */
public interface Memory {
  /** Keeps nothing, for simulations. */
  Memory NONE = new Memory() {};

  /** Called often. Only what has changed needs writing. */
  default void save(AgentState state) {}

  default void append(SlotRecorder.Finished slot) {}

  /** The reports that the broker may not have, oldest first. */
  default List<SlotReport> unsentReports() {
    return List.of();
  }

  /** The broker has every report up to and including this slot's. */
  default void reported(Instant slot) {}

  /** Whether the last attempt to keep something failed. */
  default boolean isFailing() {
    return false;
  }

  /** The logins that it had at its start. Empty if it keeps none, and so cannot renew its login. */
  default Optional<RenewedLogins> logins() {
    return Optional.empty();
  }

  /** Returns whether they are stored. */
  default boolean keepLogins(RenewedLogins renewed) {
    return false;
  }

  default void keepEvents(List<Diagnosis.Event> recent) {}

  /** The events from before its start, oldest first. */
  default List<Diagnosis.Event> events() {
    return List.of();
  }
}
