package io.flexpool.agent.household;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.agent.gateway.Gateway;
import io.flexpool.agent.gateway.LocalStatus;
import io.flexpool.cli.Version;
import io.flexpool.json.JsonBuilder;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.Session;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Shows the gateway in Home Assistant by MQTT discovery, with a switch to opt out. */
public final class HomeAssistant implements AutoCloseable {
  private final String prefix;
  private final String node;
  private final String base;
  private final Gateway gateway;
  private final Clock clock;
  private final MqttLink link;
  private volatile String published = "";

  public HomeAssistant(Broker broker, String prefix, String pool, Gateway gateway, Clock clock) {
    String asset = gateway.status().asset();
    this.prefix = prefix;
    this.node = "flexpool_" + pool + "_" + asset;
    this.base = "flexpool/home/" + pool + "/" + asset + "/";
    this.gateway = gateway;
    this.clock = clock;
    this.link =
        new MqttLink(
            broker,
            new Session(
                node,
                false,
                List.of(base + "opt-out/set", prefix + "/status"),
                new Session.Will(base + "availability", "offline")),
            new Inbox());
    link.start();
  }

  /** Call it after each cycle. It publishes only a change. */
  public void publishState() {
    // Two days back hold all of today, even if it has 25 hours.
    Overview view = Overview.of(gateway, clock.instant(), 2);
    String state =
        new JsonBuilder()
            .put("activity", view.activity())
            .put("health", view.health())
            .put("offset_kw", Math.rint(10 * LocalStatus.offsetKw(gateway)) / 10)
            .put("shifted_today_kwh", Math.rint(10 * view.shiftedTodayKwh()) / 10)
            .put("opt_out", view.activity() == Overview.Activity.PAUSED ? "ON" : "OFF")
            .toString();
    if (!state.equals(published) && link.isConnected()) {
      published = state;
      retain(base + "state", state);
    }
  }

  @Override
  public void close() {
    retain(base + "availability", "offline");
    link.close();
  }

  private void announce() {
    discover("sensor", "activity", "Activity", new JsonBuilder());
    discover("sensor", "health", "Health", new JsonBuilder().put("entity_category", "diagnostic"));
    discover(
        "sensor",
        "offset_kw",
        "Offset",
        new JsonBuilder()
            .put("unit_of_measurement", "kW")
            .put("device_class", "power")
            .put("state_class", "measurement"));
    discover(
        "sensor",
        "shifted_today_kwh",
        "Shifted today",
        new JsonBuilder().put("unit_of_measurement", "kWh").put("device_class", "energy"));
    discover(
        "switch",
        "opt_out",
        "Opt out",
        new JsonBuilder().put("command_topic", base + "opt-out/set"));
    retain(base + "availability", "online");
    published = "";
    publishState();
  }

  private void discover(String component, String field, String name, JsonBuilder more) {
    retain(
        String.join("/", prefix, component, node, field, "config"),
        new JsonBuilder()
            .put("name", name)
            .put("unique_id", node + "_" + field)
            .put("state_topic", base + "state")
            .put("value_template", "{{ value_json." + field + " }}")
            .put("availability_topic", base + "availability")
            .putAll(more)
            .put(
                "device",
                new JsonBuilder()
                    .put("identifiers", node)
                    .put("name", "flexpool")
                    .put("sw_version", Version.number()))
            .toString());
  }

  /** What is lost with a connection is announced again with the next. */
  private void retain(String topic, String payload) {
    var unused = link.publish(topic, payload.getBytes(UTF_8), true);
  }

  private final class Inbox implements MqttLink.Listener {
    @Override
    public void onMessage(String topic, byte[] payload) {
      String word = new String(payload, UTF_8);
      if (topic.equals(prefix + "/status")) {
        announce();
      } else if (word.equals("ON") || word.equals("OFF")) {
        gateway.optOutUntil(
            word.equals("ON")
                ? clock.instant().plus(Duration.ofDays(Gateway.MAX_OPT_OUT_DAYS))
                : Instant.EPOCH);
        publishState();
      }
    }

    /** An old command must not undo what was chosen since. */
    @Override
    public void onRetained(String topic, byte[] payload) {}

    @Override
    public void onConnected() {
      announce();
    }
  }
}
