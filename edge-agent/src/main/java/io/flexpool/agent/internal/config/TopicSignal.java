package io.flexpool.agent.internal.config;

import io.flexpool.agent.device.PushedSignal;
import io.flexpool.agent.device.Signal;
import io.flexpool.agent.internal.device.NotAvailableException;
import io.flexpool.input.Text;
import java.io.IOException;
import java.util.List;

/** A value on MQTT, as a number or as the word that came. */
record TopicSignal(PushedSignal pushed, double scale, List<Double> sentinels, Precondition before)
    implements Signal {
  /** What must hold, or be done, before the last value counts. */
  interface Precondition {
    void require() throws IOException;
  }

  @Override
  public double read() throws IOException {
    before.require();
    double value = pushed.read();
    if (sentinels.contains(value)) {
      throw new NotAvailableException(
          "the device says " + Text.number(value) + ", which means not available", null);
    }
    return scale * value;
  }

  String text() throws IOException {
    before.require();
    return pushed.text();
  }
}
