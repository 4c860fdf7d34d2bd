package io.flexpool.agent.process;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.config.AgentConfig;
import io.flexpool.agent.device.Demand;
import io.flexpool.agent.device.DriveSettings;
import io.flexpool.agent.device.PushedSignal;
import io.flexpool.agent.device.Role;
import io.flexpool.agent.device.Sensor;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.internal.process.HeatPumpAccess;
import io.flexpool.agent.internal.process.StoredState;
import io.flexpool.agent.internal.season.Season;
import io.flexpool.agent.internal.season.SeasonWatch;
import io.flexpool.agent.store.AgentStore;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.time.Slots;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.util.Collection;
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
    this.building = new StoredState(config.stateDir()).settings(config.settings()).building();
    this.clock = clock;
    this.speed = speed;
    this.access = HeatPumpAccess.open(config, clock);
  }

  /**
   * Lowers a heat pump that runs, and raises one that rests. Returns whether the power followed.
   */
  public boolean run(Duration atMost, Consumer<String> out)
      throws IOException, InterruptedException {
    return run(atMost, false, out);
  }

  /** With {@code knownToHeat}, warm weather is no reason to refuse. */
  public boolean run(Duration atMost, boolean knownToHeat, Consumer<String> out)
      throws IOException, InterruptedException {
    access.restore();
    // This waits for devices on MQTT to speak.
    double beforeKw = read(Sensor.POWER);
    Optional<String> doubt =
        knownToHeat || building.kind() != Building.Kind.HOUSE ? Optional.empty() : coolingDoubt();
    Optional<String> refusal = signalled().or(() -> doubt);
    if (refusal.isPresent()) {
      out.accept(refusal.get());
      return false;
    }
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

    double farSideK = roomK(read(Sensor.INDOOR), -direction);
    Instant began = clock.instant();
    while (clock.instant().isBefore(began.plus(atMost))) {
      double indoorC = read(Sensor.INDOOR);
      if (!(roomK(indoorC, direction) > MARGIN_K + building.sensorStepK())) {
        out.accept("The room, at " + Text.number(indoorC) + " °C, is too near its limit to go on.");
        return false;
      }
      refusal = signalled();
      if (refusal.isPresent() || roomK(indoorC, -direction) < Math.min(0, farSideK - MARGIN_K)) {
        out.accept(
            refusal.orElse(
                "The room, at "
                    + Text.number(indoorC)
                    + " °C, is leaving its band the other way."));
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

  /** What a signal says against steering. */
  private Optional<String> signalled() throws IOException, InterruptedException {
    if (config.wiring().signals().containsKey(Sensor.GRID_LIMIT)
        && Double.isFinite(input(Sensor.GRID_LIMIT))) {
      return Optional.of("The grid operator limits the heat pump now. Test it later.");
    }
    return optional(Sensor.COOLING) > 0
        ? Optional.of("The heat pump cools, and only heating is steered.")
        : Optional.empty();
  }

  /** Why it may be cooling although no signal says so. */
  private Optional<String> coolingDoubt() throws IOException, InterruptedException {
    Collection<SlotRecord> slots =
        new AgentStore(access.folder, building)
            .history()
            .before(clock.instant(), History.MAX_DAYS)
            .slots();
    double outdoorC = optional(Sensor.OUTDOOR);
    boolean warm =
        outdoorC >= Season.MILD_C
            || (read(Sensor.INDOOR) > Season.WARM_ROOM_C && !(outdoorC <= Season.COLD_C));
    return warm || SeasonWatch.after(slots, building).season() == Season.COOLING
        ? Optional.of(
            "It is warm, so the heat pump may be set to cool, and only heating is steered. If its"
                + " display says that it heats, add --heating to the command test.")
        : Optional.empty();
  }

  /** An input that has never spoken sets no limit. */
  private double input(Sensor sensor) throws IOException {
    try {
      return Objects.requireNonNull(config.wiring().signals().get(sensor)).read();
    } catch (PushedSignal.NothingYet silent) {
      return Double.NaN;
    }
  }

  /** NaN if there is no such signal, or it cannot be read. */
  private double optional(Sensor sensor) {
    try {
      return config.wiring().signals().containsKey(sensor) ? input(sensor) : Double.NaN;
    } catch (IOException unreadable) {
      return Double.NaN;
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
