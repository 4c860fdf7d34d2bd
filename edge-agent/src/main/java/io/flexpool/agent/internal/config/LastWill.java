package io.flexpool.agent.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.agent.internal.device.UnreachableException;
import io.flexpool.agent.localmqtt.LocalBroker;
import io.flexpool.input.Text;

/** Whether a device on MQTT lives, by the topic on which the broker says that it has gone. */
final class LastWill {
  private final String topic;
  private final String offline;
  private volatile boolean gone;

  LastWill(LocalBroker broker, String topic, String offline) {
    this.topic = topic;
    this.offline = offline;
    broker.listen(
        topic,
        (payload, retained) -> gone = new String(payload, UTF_8).strip().equalsIgnoreCase(offline));
  }

  /** Some devices never take back a retained will, so whatever they send counts as life. */
  void onMessage(boolean retained) {
    if (!retained) {
      gone = false;
    }
  }

  void requireAlive() throws UnreachableException {
    if (gone) {
      throw new UnreachableException(
          topic,
          Text.quote(topic)
              + " says "
              + Text.quote(offline)
              + ", so the device is off the broker and its values are old; check its power and its"
              + " network",
          true,
          null);
    }
  }
}
