package io.flexpool.agent.config;

import io.flexpool.agent.coap.CoapDevices;
import io.flexpool.agent.coap.Psk;
import io.flexpool.agent.device.Channel;
import io.flexpool.agent.device.Payload;
import io.flexpool.agent.device.PushedSignal;
import io.flexpool.agent.device.Signal;
import io.flexpool.agent.localmqtt.LocalBroker;
import io.flexpool.agent.modbus.ModbusDevice;
import io.flexpool.agent.modbus.Register;
import io.flexpool.input.Text;
import io.flexpool.json.JsonPath;
import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes signals and channels from their sections, and owns the connections behind them. */
public final class Devices implements AutoCloseable {
  /** In a profile's topics, it stands for {@code local_mqtt.device}. */
  private static final String DEVICE = "{device}";

  private static final List<String> SOURCES = List.of("modbus", "mqtt", "coap");
  private static final Map<String, List<String>> KEYS =
      Map.of(
          "modbus",
              List.of(
                  "source",
                  "scale",
                  "table",
                  "address",
                  "type",
                  "word_order",
                  "sentinels",
                  "host",
                  "port",
                  "unit",
                  "fallback_address"),
          "mqtt", List.of("source", "scale", "topic"),
          "coap", List.of("source", "scale", "url", "psk_identity", "psk_secret"));

  private final Section config;
  private final Section profile;
  private final Clock clock;
  private final Map<ModbusDevice.Settings, ModbusDevice> modbus = new HashMap<>();
  private @Nullable LocalBroker localBroker;
  private @Nullable CoapDevices coap;

  Devices(Section config, Section profile, Clock clock) {
    this.config = config;
    this.profile = profile;
    this.clock = clock;
  }

  /** Opens the connections that are not opened on demand. */
  public void start() {
    localBroker().ifPresent(LocalBroker::start);
  }

  public Optional<LocalBroker> localBroker() {
    return Optional.ofNullable(localBroker);
  }

  @Override
  public void close() {
    modbus.values().forEach(ModbusDevice::close);
    localBroker().ifPresent(LocalBroker::close);
    if (coap != null) {
      coap.close();
    }
  }

  static boolean isModbus(Section point) {
    return source(point).equals("modbus");
  }

  /** {@code more} are the keys that the caller reads itself. */
  Signal signal(Section point, int maxAgeMinutes, List<String> more) {
    if (isModbus(point)) {
      allow(point, more, List.of());
      return modbusSignal(point);
    }
    allow(point, more, List.of("json_path", "max_age_minutes", "on_change"));
    JsonPath path =
        point.has("json_path") ? point.as("json_path", JsonPath::parse) : JsonPath.parse("");
    Duration maxAge =
        Duration.ofMinutes(
            point.whole("max_age_minutes", 1, 24 * 60, point.has("on_change") ? 0 : maxAgeMinutes));
    double scale = scale(point);
    Signal unscaled;
    if (source(point).equals("mqtt")) {
      PushedSignal pushed =
          new PushedSignal("the topic " + Text.quote(topic(point)), path, maxAge, clock);
      LocalBroker broker = local(point);
      broker.feed(topic(point), pushed);
      // Silence means no change only while one could be heard.
      unscaled =
          !point.has("on_change")
              ? pushed
              : () -> {
                broker.requireConnected();
                return pushed.read();
              };
    } else {
      // Even a switch expires here, so that a lost registration is renewed.
      unscaled =
          coap()
              .observe(
                  url(point),
                  psk(point),
                  new PushedSignal(
                      url(point).toString(),
                      path,
                      maxAge.isZero() ? Duration.ofMinutes(10) : maxAge,
                      clock));
    }
    return () -> scale * unscaled.read();
  }

  private Signal modbusSignal(Section point) {
    ModbusDevice device = modbus(point);
    Register.Table table = point.choice("table", Register.Table.values());
    Signal first = device.signal(register(point, table, "address"));
    if (!point.has("fallback_address")) {
      return first;
    }
    Signal second = device.signal(register(point, table, "fallback_address"));
    return () -> {
      try {
        return first.read();
      } catch (IOException absent) {
        return second.read();
      }
    };
  }

  Channel channel(Section point, List<String> more) {
    if (isModbus(point)) {
      allow(point, more, List.of());
      if (point.has("table")) {
        point.oneOf("table", List.of("holding"));
      }
      return modbus(point).channel(register(point, Register.Table.HOLDING, "address"));
    }
    allow(point, more, List.of("payload", "payload_for_zero"));
    Payload payload =
        new Payload(
            point.has("payload") ? point.text("payload") : Payload.PLACEHOLDER,
            point.textOrNull("payload_for_zero"),
            scale(point));
    return source(point).equals("mqtt")
        ? local(point).channel(topic(point), payload)
        : coap().channel(url(point), psk(point), payload);
  }

  private static String source(Section point) {
    return point.has("source")
        ? point.oneOf("source", SOURCES)
        : point.has("topic") ? "mqtt" : point.has("url") ? "coap" : "modbus";
  }

  private static void allow(Section point, List<String> more, List<String> forSource) {
    // A misspelled "topic" hides the source, so all sources' keys are candidates at first.
    point.allowing(
        Stream.concat(
                KEYS.values().stream(),
                Stream.of(
                    more,
                    forSource,
                    List.of("json_path", "max_age_minutes", "on_change", "payload")))
            .flatMap(List::stream)
            .sorted()
            .toList());
    point.allowing(
        Stream.of(KEYS.getOrDefault(source(point), List.of()), more, forSource)
            .flatMap(List::stream)
            .toList());
  }

  static double scale(Section point) {
    double scale = point.number("scale", -1e6, 1e6, 1);
    if (scale == 0) {
      throw point.refusal("scale", "cannot be 0");
    }
    return scale;
  }

  private static Register register(Section point, Register.Table table, String addressKey) {
    Register.Type type =
        table == Register.Table.DISCRETE
            ? Register.Type.UINT16
            : point.choice("type", Register.Type.values());
    boolean twoWords = type != Register.Type.INT16 && type != Register.Type.UINT16;
    boolean lowFirst =
        twoWords
            && point.oneOf("word_order", List.of("high_first", "low_first")).equals("low_first");
    return new Register(
        table,
        point.whole(addressKey, 0, twoWords ? 0xfffe : 0xffff),
        type,
        lowFirst,
        scale(point),
        point.numbers("sentinels"));
  }

  /** A point with a host of its own is another device, such as a meter. */
  private ModbusDevice modbus(Section point) {
    boolean own = point.has("host");
    Section place = own ? point : config.section("modbus");
    ModbusDevice.Settings settings =
        new ModbusDevice.Settings(
            place.text("host"),
            place.whole("port", 1, 65_535, 502),
            point.whole(
                "unit",
                0,
                255,
                place.whole("unit", 0, 255, own ? 1 : profile.whole("unit", 0, 255, 1))),
            !own && profile.flag("always_function_16", false),
            Duration.ofMillis(
                own ? 0 : Math.round(1000 * profile.number("pause_after_write_seconds", 0, 10, 0))),
            Duration.ofSeconds(
                config
                    .section("modbus")
                    .whole(
                        "timeout_seconds",
                        1,
                        60,
                        profile.whole(
                            "timeout_seconds",
                            1,
                            60,
                            (int) ModbusDevice.DEFAULT_TIMEOUT.toSeconds()))));
    return modbus.computeIfAbsent(settings, ModbusDevice::new);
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

  private CoapDevices coap() {
    coap = coap == null ? new CoapDevices() : coap;
    return coap;
  }

  private static URI url(Section point) {
    URI url = point.as("url", URI::create);
    if (url.getHost() == null
        || !List.of("coap", "coaps").contains(String.valueOf(url.getScheme()))) {
      throw point.refusal("url", "must have the form coaps://host/path or coap://host/path");
    }
    return url;
  }

  private static @Nullable Psk psk(Section point) {
    boolean secure = url(point).getScheme().equals("coaps");
    if (!secure && point.has("psk_secret")) {
      throw point.refusal("url", "must start with coaps:// for the key to be used");
    }
    return secure ? readPsk(point) : null;
  }

  static Psk readPsk(Section section) {
    if (section.text("psk_secret").length() < 8) {
      throw section.refusal("psk_secret", "must have at least 8 characters");
    }
    return new Psk(section.text("psk_identity"), section.text("psk_secret"));
  }
}
