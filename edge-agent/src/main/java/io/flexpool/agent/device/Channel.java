package io.flexpool.agent.device;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalDouble;

/** A number that can be written. */
@FunctionalInterface
public interface Channel {
  void write(double value) throws IOException;

  /** What the device holds now; empty where it cannot be asked. */
  default OptionalDouble readBack() throws IOException {
    return OptionalDouble.empty();
  }

  /** Tells the value that the device acts on, where that may differ from what it holds. */
  default Optional<Signal> state() {
    return Optional.empty();
  }
}
