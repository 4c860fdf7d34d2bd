package io.flexpool.agent.internal.config;

import io.flexpool.agent.device.Channel;
import io.flexpool.agent.device.Signal;
import io.flexpool.agent.localmqtt.LocalBroker;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Makes signals and channels from their sections, and owns the connections behind them. */
public final class Connections implements AutoCloseable {
  private final List<Section> profiles;
  private final ModbusSource modbus;
  private final MqttSource mqtt;
  private final Map<String, Source> sources;

  /** It opens none of them. */
  public Connections(Section config, Clock clock) {
    this.profiles =
        List.of(
            Profiles.of(config.section("modbus"), Profiles.BUILT_IN),
            Profiles.of(config.section("local_mqtt"), Profiles.BUILT_IN_MQTT));
    this.modbus = new ModbusSource(config, profiles.get(0));
    this.mqtt = new MqttSource(config, profiles.get(1), clock);
    this.sources = Map.of("modbus", modbus, "mqtt", mqtt, "coap", new CoapSource(clock));
  }

  /** That of Modbus, then that of MQTT. One that the config does not name is empty. */
  public List<Section> profiles() {
    return profiles;
  }

  /** Opens the connections that are not opened on demand. */
  public void start() {
    localBroker().ifPresent(LocalBroker::start);
  }

  public Optional<LocalBroker> localBroker() {
    return mqtt.broker();
  }

  /** The host and port of each Modbus device to which a connection is open. */
  public Set<String> openModbus() {
    return modbus.open();
  }

  @Override
  public void close() {
    sources.values().forEach(Source::close);
  }

  static boolean isModbus(Section point) {
    return sourceName(point).equals("modbus");
  }

  /** {@code more} are the keys that the caller reads itself. */
  public Signal signal(Section point, int maxAgeMinutes, List<String> more) {
    return source(point, Source::signalKeys, more).signal(point, maxAgeMinutes);
  }

  Channel channel(Section point, List<String> more) {
    return source(point, Source::outputKeys, more).channel(point);
  }

  private Source source(Section point, Function<Source, List<String>> ownKeys, List<String> more) {
    Function<Stream<Source>, List<String>> keys =
        some ->
            Stream.concat(
                    some.flatMap(each -> Stream.of(each.keys(), ownKeys.apply(each))),
                    Stream.of(List.of("source", "scale"), more))
                .flatMap(List::stream)
                .distinct()
                .sorted()
                .toList();
    // A misspelled "topic" hides the source, so all sources' keys are candidates at first.
    point.allowing(keys.apply(sources.values().stream()));
    Source source = Objects.requireNonNull(sources.get(sourceName(point)));
    point.allowing(keys.apply(Stream.of(source)));
    return source;
  }

  private static String sourceName(Section point) {
    return point.has("source")
        ? point.oneOf("source", List.of("modbus", "mqtt", "coap"))
        : point.has("topic") ? "mqtt" : point.has("url") ? "coap" : "modbus";
  }
}
