package io.flexpool.agent.internal.config;

import io.flexpool.agent.device.Channel;
import io.flexpool.agent.device.Payload;
import io.flexpool.agent.device.PushedSignal;
import io.flexpool.agent.device.Signal;
import io.flexpool.agent.localmqtt.LocalBroker;
import io.flexpool.input.Text;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Topics on the building's broker. */
final class MqttSource implements Source {
  /** In a profile's topics, these stand in braces for the keys of {@code [local_mqtt]}. */
  private static final List<String> PLACEHOLDERS = List.of("device", "circuit");

  private static final String DEVICE = "{device}";

  private final Section config;
  private final Clock clock;
  private final Section profile;
  private final Map<List<String>, Poll> polls = new HashMap<>();
  private @Nullable LocalBroker localBroker;
  private @Nullable LastWill will;

  MqttSource(Section config, Section profile, Clock clock) {
    this.profile = profile;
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
    return Stream.concat(Points.PUSHED_KEYS.stream(), Stream.of("sentinels", "retained", "poll"))
        .toList();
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
    LocalBroker broker = local(point);
    Optional<LastWill> device = will(point);
    boolean trustsRetained = point.flag("retained", false);
    CountDownLatch answered = new CountDownLatch(1);
    broker.listen(
        topic(point),
        (payload, retained) -> {
          device.ifPresent(each -> each.onMessage(retained));
          if (retained && !trustsRetained) {
            pushed.takeOfUnknownAge(payload);
          } else {
            pushed.take(payload);
            answered.countDown();
          }
        });
    Optional<Poll> poll = poll(point);
    boolean onChange = point.has("on_change");
    return new TopicSignal(
        pushed,
        Points.scale(point),
        point.numbers("sentinels"),
        () -> {
          // Silence means no change only while one could be heard.
          if (onChange) {
            broker.requireConnected();
          }
          if (poll.isPresent()) {
            poll.get().askIfDue(answered);
          }
          if (device.isPresent()) {
            device.get().requireAlive();
          }
        });
  }

  /** A device that must be asked is asked at once whether it took the value. */
  @Override
  public Channel channel(Section point) {
    Channel topic = local(point).channel(topic(point), Points.payload(point));
    Optional<LastWill> device = will(point);
    Optional<Poll> poll = poll(point.section("state"));
    return value -> {
      if (device.isPresent()) {
        device.get().requireAlive();
      }
      topic.write(value);
      if (poll.isPresent()) {
        poll.get().ask();
      }
    };
  }

  @Override
  public void close() {
    broker().ifPresent(LocalBroker::close);
  }

  /** That of the profile's device, for its own topics. */
  private Optional<LastWill> will(Section point) {
    if (!profile.has("last_will") || !point.text("topic").contains(DEVICE)) {
      return Optional.empty();
    }
    Section section = profile.section("last_will").allowing("topic", "payload");
    will =
        will == null ? new LastWill(local(point), topic(section), section.text("payload")) : will;
    return Optional.of(will);
  }

  /** Points that ask the same thing share one request. */
  private Optional<Poll> poll(Section point) {
    if (!point.has("poll")) {
      return Optional.empty();
    }
    Section section = point.section("poll").allowing("topic", "payload");
    String payload = Objects.requireNonNullElse(section.textOrNull("payload"), "");
    return Optional.of(
        polls.computeIfAbsent(
            List.of(topic(section), payload),
            unused ->
                new Poll(
                    local(section).channel(topic(section), new Payload(payload, null, 1)), clock)));
  }

  private String topic(Section point) {
    String topic = point.text("topic");
    Section link = config.section("local_mqtt");
    for (String key : PLACEHOLDERS) {
      if (topic.contains("{" + key + "}")) {
        topic =
            topic.replace(
                "{" + key + "}",
                link.has(key) || !profile.has(key) ? link.text(key) : profile.text(key));
      }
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
