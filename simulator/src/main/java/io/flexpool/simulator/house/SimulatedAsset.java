package io.flexpool.simulator.house;

import io.flexpool.agent.gateway.HeatPump;
import java.time.Instant;

/** Something that an agent steers, in simulated time. */
public interface SimulatedAsset extends HeatPump {
  /** Runs from {@code now} for one {@link House#STEP} under the last command. */
  void step(Instant now);

  /** The true level, not the sensor's. */
  double indoorC();

  /** The power of the last step. */
  double powerKw();

  /** Whether that power went into hot water. */
  default boolean makesHotWater() {
    return false;
  }

  /** From now on, a temperature offset raises the setpoint by this much at most. */
  default void limitTemperatureOffset(double mostK) {}

  /** Ends whatever runs outside this process for it. */
  default void close() {}
}
