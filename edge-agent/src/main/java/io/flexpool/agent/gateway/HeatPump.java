package io.flexpool.agent.gateway;

import io.flexpool.agent.control.Command;
import io.flexpool.agent.control.Reading;

/** A building's sensors and heat pump, real or simulated. */
public interface HeatPump {
  Reading read();

  /** Called at every cycle, also when the command has not changed. */
  void apply(Command command);
}
