package io.flexpool.agent.internal.config;

import io.flexpool.agent.device.Channel;
import io.flexpool.agent.device.PushedSignal;
import io.flexpool.agent.device.Signal;
import io.flexpool.agent.localmqtt.LocalBroker;
import io.flexpool.input.Text;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Topics on the building's broker. */
final class MqttSource implements Source {
  /** In a profile's topics, it stands for {@code local_mqtt.device}. */
  private static final String DEVICE = "{device}";

  private final Section config;
  private final Clock clock;
  private @Nullable LocalBroker localBroker;

  MqttSource(Section config, Clock clock) {
    this.config = config;
    this.clock = clock;
  }

  /** Empty unless a point uses it. */
  Optional<LocalBroker> broker() {
    return Optional.ofNullable(localBroker);
  }

  @Override
  public List<String> keys() {
    return List.of("topic");
  }

  @Override
  public List<String> signalKeys() {
    return Points.PUSHED_KEYS;
  }

  @Override
  public List<String> outputKeys() {
    return Points.PAYLOAD_KEYS;
  }

  @Override
  public Signal signal(Section point, int maxAgeMinutes) {
    PushedSignal pushed =
        new PushedSignal(
            "the topic " + Text.quote(topic(point)),
            Points.jsonPath(point),
            Points.maxAge(point, maxAgeMinutes),
            clock);
    double scale = Points.scale(point);
    LocalBroker broker = local(point);
    broker.feed(topic(point), pushed);
    boolean onChange = point.has("on_change");
    return () -> {
      // Silence means no change only while one could be heard.
      if (onChange) {
        broker.requireConnected();
      }
      return scale * pushed.read();
    };
  }

  @Override
  public Channel channel(Section point) {
    return local(point).channel(topic(point), Points.payload(point));
  }

  @Override
  public void close() {
    broker().ifPresent(LocalBroker::close);
  }

  private String topic(Section point) {
    String topic = point.text("topic");
    if (topic.contains(DEVICE)) {
      topic = topic.replace(DEVICE, config.section("local_mqtt").text("device"));
    }
    if (topic.isEmpty()
        || topic.contains("+")
        || topic.contains("#")
        || topic.codePoints().anyMatch(c -> Character.isISOControl(c) || c >= 0xfdd0)) {
      throw point.refusal(
          "topic", "must be one topic, without the wildcards + and # and without emoji");
    }
    return topic;
  }

  private LocalBroker local(Section point) {
    if (!config.has("local_mqtt")) {
      throw point.refusal(
          "topic", "needs a [local_mqtt] section with the url of the building's broker");
    }
    localBroker =
        localBroker == null
            ? new LocalBroker(BrokerSection.read(config.section("local_mqtt"), false))
            : localBroker;
    return localBroker;
  }
}
