package io.flexpool.agent;

import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Reading;
import io.flexpool.agent.gateway.HeatPump;
import java.util.concurrent.atomic.AtomicReference;

/** A warm house that draws 1 kW whatever it is told. */
public final class FixedHeatPump implements HeatPump {
  public final AtomicReference<Command> applied = new AtomicReference<>();

  @Override
  public Reading read() {
    return new Reading(21, 2, 1);
  }

  @Override
  public void apply(Command command) {
    applied.set(command);
  }
}
