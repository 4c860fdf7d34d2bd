package io.flexpool.service.broker;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Codec;
import io.flexpool.message.Messages;
import io.flexpool.message.Setpoints;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Message;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;

/**
 * An emergency stop that is not stored yet. The broker retains it until then, so that it outlasts
 * the replica that took it, and every other replica knows of it.
 *
 * @param revision that of the setpoints which release the gateways
 */
public record StopOrder(String pool, String actor, long revision) {
  static final String FILTER = "flexpool/v1/+/stop";

  static String topic(String pool) {
    return Topic.prefix(pool) + "stop";
  }

  static String poolOf(String topic) {
    return Checks.id("pool", topic.split("/", -1)[2]);
  }

  static StopOrder read(Message message) {
    JsonObject json = JsonSource.parse(message.payload(), Codec.MAX_BYTES);
    return new StopOrder(
        poolOf(message.topic()), Text.printable(json.text("actor")), json.whole("revision"));
  }

  Message toMessage() {
    return new Message(
        topic(pool),
        new JsonBuilder()
            .put("version", 1)
            .put("actor", actor)
            .put("revision", revision)
            .toString()
            .getBytes(StandardCharsets.UTF_8),
        true);
  }

  Message release(String asset, Instant now) {
    return new Message(
        new Topic(pool, asset, Topic.Kind.SETPOINTS).name(),
        Messages.SETPOINTS.encode(new Setpoints(asset, revision, now, List.of(), true)),
        true);
  }
}
