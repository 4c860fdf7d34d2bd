package io.flexpool.agent.internal.config;

import io.flexpool.agent.device.Channel;
import io.flexpool.agent.device.Signal;
import java.util.List;

/** A protocol by which points are reached. A point is the section of one signal or output. */
interface Source extends AutoCloseable {
  /** The keys that all its points may have, and those of its signals and its outputs alone. */
  List<String> keys();

  List<String> signalKeys();

  List<String> outputKeys();

  /**
   * {@code maxAgeMinutes} is how long a value counts as current unless the point says; 0 for ever.
   */
  Signal signal(Section point, int maxAgeMinutes);

  Channel channel(Section point);

  @Override
  void close();
}
