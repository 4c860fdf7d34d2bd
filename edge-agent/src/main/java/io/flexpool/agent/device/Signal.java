package io.flexpool.agent.device;

import java.io.IOException;

/** A number that can be read. */
@FunctionalInterface
public interface Signal {
  /** The current value. If there is none, the exception says why. */
  double read() throws IOException;
}
