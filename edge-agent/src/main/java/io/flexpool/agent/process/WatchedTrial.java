package io.flexpool.agent.process;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.device.Demand;
import io.flexpool.agent.device.DriveSettings;
import io.flexpool.agent.device.Role;
import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.internal.process.HeatPumpAccess;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.time.Slots;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Steers the heat pump for some minutes while the installer watches, and then lets it go. */
public final class WatchedTrial implements AutoCloseable {
  private static final Duration LOOK = Duration.ofSeconds(15);

  /** The power must move by this share of the most, the way in which it was steered. */
  private static final double ANSWER_SHARE = 0.1;

  /** The room must be this far from the limit that the test leads to. */
  private static final double MARGIN_K = 0.3;

  private final AgentConfig config;
  private final Building building;
  private final Clock clock;
  private final double speed;
  private final HeatPumpAccess access;
  private boolean closed;

  /** {@code speed} is how much faster than real time the clock runs. */
  public WatchedTrial(AgentConfig config, Clock clock, double speed) throws IOException {
    this.config = config;
    this.building = config.settings().building();
    this.clock = clock;
    this.speed = speed;
    this.access = HeatPumpAccess.open(config, clock);
  }

  /**
   * Lowers a heat pump that runs, and raises one that rests. Returns whether the power followed.
   */
  public boolean run(Duration atMost, Consumer<String> out)
      throws IOException, InterruptedException {
    access.restore();
    double beforeKw = read(Sensor.POWER);
    DriveSettings drive = config.wiring().drive();
    boolean runs = beforeKw > ANSWER_SHARE * building.maxPowerKw();
    int direction = drive.up() == null || (runs && drive.down() != null) ? -1 : 1;
    Role role = Objects.requireNonNull(direction < 0 ? drive.down() : drive.up());
    Demand demand =
        new Demand(
            role,
            !role.isPower()
                ? direction
                : direction < 0 ? building.minPowerKw() : building.maxPowerKw());
    out.accept(
        "%s by %s, from %s kW. Watch the heat pump's display; Ctrl-C ends the test."
            .formatted(
                direction < 0 ? "Lowering" : "Raising",
                JsonBuilder.label(role),
                Text.number(beforeKw)));

    Instant began = clock.instant();
    while (clock.instant().isBefore(began.plus(atMost))) {
      double indoorC = read(Sensor.INDOOR);
      if (!(roomK(indoorC, direction) > MARGIN_K + building.sensorStepK())) {
        out.accept("The room, at " + Text.number(indoorC) + " °C, is too near its limit to go on.");
        return false;
      }
      steer(demand);
      TimeUnit.NANOSECONDS.sleep((long) (LOOK.toNanos() / speed));

      double kw = read(Sensor.POWER);
      out.accept(
          "%4d s  %s kW  %s °C"
              .formatted(
                  Duration.between(began, clock.instant()).toSeconds(),
                  Text.fixed(kw, 2),
                  Text.fixed(indoorC, 1)));
      if (direction * (kw - beforeKw) >= ANSWER_SHARE * building.maxPowerKw()) {
        out.accept("The power followed.");
        return true;
      }
    }
    out.accept(
        "The power did not follow. The heat pump may be making hot water, keeping a minimum time,"
            + " or obeying another source.");
    return false;
  }

  /** Restores the normal settings. */
  @Override
  public synchronized void close() throws IOException {
    if (!closed) {
      closed = true;
      try (access) {
        access.restore();
      }
    }
  }

  /** The pool's zone may not be known yet, so the strictest of the day's bands counts. */
  private double roomK(double indoorC, int direction) {
    return IntStream.range(0, 24 * Slots.PER_HOUR)
        .mapToObj(t -> building.bandAt(LocalTime.ofSecondOfDay((long) t * Slots.SECONDS)))
        .mapToDouble(band -> direction < 0 ? indoorC - band.minC() : band.maxC() - indoorC)
        .min()
        .orElseThrow();
  }

  private synchronized void steer(Demand demand) throws IOException {
    if (closed) {
      throw new IOException("the test was ended");
    }
    access.outputs.apply(Optional.of(demand), clock.instant());
  }

  private double read(Sensor sensor) throws IOException, InterruptedException {
    return DeviceCheck.await(
        Objects.requireNonNull(config.wiring().signals().get(sensor)),
        System.nanoTime() + TimeUnit.MINUTES.toNanos(2));
  }
}
