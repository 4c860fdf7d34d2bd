package io.flexpool.agent.internal.emulator;

import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.internal.config.Points;
import io.flexpool.agent.internal.config.Section;
import io.flexpool.input.Text;
import io.flexpool.time.Slots;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** A simulated house behind the registers of a Modbus profile. */
public final class Emulator implements AutoCloseable {
  /** A setting that must cover the heat pump's power is given this. */
  private static final double AMPLE_KW = 20;

  /**
   * The house's weather and season.
   *
   * @param outdoorC the mean, around which days and nights swing
   */
  public record Conditions(double outdoorC, boolean cools) {}

  private final Section profile;
  private final Conditions conditions;
  private final Clock clock;
  private final Consumer<String> out;
  private final DeskHouse house;
  private final RegisterServer server = new RegisterServer();
  private final SignalRegisters signals;
  private final OutputRegisters outputs;
  private Instant toldOf = Instant.MIN;

  /** {@code out} hears of each changed register, and of the house once a slot. */
  public Emulator(Section profile, Conditions conditions, Clock clock, Consumer<String> out)
      throws IOException {
    this.profile = profile;
    this.conditions = conditions;
    this.clock = clock;
    this.out = out;
    this.house = new DeskHouse(clock.instant(), conditions.outdoorC, conditions.cools);
    this.signals = new SignalRegisters(profile);
    this.outputs = new OutputRegisters(profile, server);
    Section requires = profile.section("requires");
    for (String name : requires.keys()) {
      Section point = requires.section(name);
      if (SignalRegisters.isOnTheDevice(point)) {
        server.set(
            SignalRegisters.of(point),
            point.has("on_values")
                ? point.numbers("on_values").get(0)
                : point.number("value", -Points.ANY, Points.ANY, AMPLE_KW));
      }
    }
    show();
  }

  /** Begins to answer, and says what {@code setup} must be told. */
  public void open(InetSocketAddress address) throws IOException {
    server.open(address, profile.whole("unit", 0, 255, 1));
    out.accept(
        "A simulated house answers on %s, port %s. Its heat pump draws %s kW at most. Ctrl-C ends it."
            .formatted(
                address.getHostString(), address.getPort(), Text.number(DeskHouse.MAX_POWER_KW)));
    for (Sensor sensor : List.of(Sensor.INDOOR, Sensor.POWER)) {
      if (!signals.has(sensor)) {
        out.accept(
            "This profile has no %s. When setup asks for it, answer \"modbus\", and give the register %s."
                .formatted(
                    sensor == Sensor.INDOOR ? "room sensor" : "meter",
                    Objects.requireNonNull(SignalRegisters.EXTRA.get(sensor)).address()));
      }
    }
  }

  /**
   * Writes three weeks of its past as {@code history.csv}, and two weeks ahead as {@code
   * weather.csv}.
   */
  public void writeFiles(Path folder) throws IOException {
    DeskFiles.write(folder, clock.instant(), conditions.outdoorC, conditions.cools);
  }

  /** Obeys the registers up to the clock's time. */
  public void advance() throws IOException {
    Instant now = clock.instant();
    String time =
        LocalTime.ofInstant(now, ZoneOffset.UTC).truncatedTo(ChronoUnit.MINUTES) + " UTC  ";
    List<String> changes = new ArrayList<>();
    house.runUntil(now, outputs.read(server, changes::add));
    show();
    changes.forEach(change -> out.accept(time + change));
    if (!changes.isEmpty() || Slots.floor(now).isAfter(toldOf)) {
      toldOf = now;
      out.accept(
          time
              + "room %s °C, outdoors %s °C, %s kW"
                  .formatted(
                      Text.fixed(house.roomC(), 1),
                      Text.fixed(house.outdoorC(), 1),
                      Text.fixed(house.powerKw(), 2)));
    }
  }

  @Override
  public void close() {
    server.close();
  }

  private void show() throws IOException {
    StatusWords status = new StatusWords();
    signals.show(house, server, status);
    outputs.confirm(server, status);
    status.writeTo(server);
  }
}
