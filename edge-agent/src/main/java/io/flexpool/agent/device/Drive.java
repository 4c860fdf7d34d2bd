package io.flexpool.agent.device;

import io.flexpool.agent.building.Actuator;
import io.flexpool.agent.control.Command;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the demand that makes the measured power follow a command. Devices that cannot take a power
 * are steered on the energy still owed, so that the mean comes out right over an activation.
 */
final class Drive {
  /** Writes to persistent outputs keep this far apart, so that the budget lasts. */
  private static final Duration PERSISTENT_PACE = Duration.ofMinutes(15);

  private static final Duration VOLATILE_PACE = Duration.ofMinutes(5);

  private static final Duration MAX_BLOCK =
      Duration.ofSeconds((long) Actuator.MAX_BLOCK_SLOTS * Slots.SECONDS);

  private static final double MAX_OWED_HOURS = 0.5;
  private static final double PROPORTIONAL_HOURS = 0.4;
  private static final double INTEGRAL_HOURS = 1;

  /** A power to hold, or to keep to on one side if {@code oneSided}. */
  private record Aim(Role role, int direction, double powerKw, double offsetKw, boolean oneSided) {}

  private final DriveSettings settings;
  private final double maxKw;
  private final Predicate<Role> isPersistent;
  private final Compressor compressor;
  private @Nullable Aim aim;
  private @Nullable Instant lastReading;
  private double owedKwh;
  private double bias;
  private double level;
  private Instant levelSince = Instant.EPOCH;

  Drive(DriveSettings settings, double maxKw, Predicate<Role> isPersistent) {
    this.settings = settings;
    this.maxKw = maxKw;
    this.isPersistent = isPersistent;
    this.compressor = new Compressor(settings, maxKw);
  }

  /** Takes the powers drawn since the last reading: in all, and for space heating. */
  void observe(Instant now, double totalKw, double heatingKw) {
    Instant from = lastReading == null || lastReading.isAfter(now) ? now : lastReading;
    lastReading = now;
    compressor.observe(from, totalKw);
    if (aim == null || Double.isNaN(heatingKw)) {
      return;
    }
    double hours = Duration.between(from, now).toMillis() / 3.6e6;
    // Under a limit, staying on its good side earns no right to pass it later.
    double mostKwh = MAX_OWED_HOURS * maxKw;
    double creditKwh = aim.oneSided ? mostKwh / 4 : mostKwh;
    owedKwh += (aim.powerKw - heatingKw) * hours;
    owedKwh = aim.direction * clamp(aim.direction * owedKwh, -creditKwh, mostKwh);
    bias =
        aim.direction * clamp(aim.direction * (bias + owedShare() * hours / INTEGRAL_HOURS), 0, 1);
  }

  /** {@code busy} holds the demand as it is, during a hot-water run or a defrost. */
  Optional<Demand> demand(Command command, Instant now, boolean busy) {
    Aim previous = aim;
    aim = aimOf(command);
    if (aim == null) {
      return Optional.empty();
    }
    if (previous == null
        || previous.role != aim.role
        || previous.direction != aim.direction
        || previous.oneSided != aim.oneSided) {
      owedKwh = 0;
      bias = 0;
    }
    if (previous == null || previous.role != aim.role) {
      level = Double.NaN;
      levelSince = Instant.EPOCH;
    }
    double wanted = wantedLevel(aim, now);
    if (!busy && Double.compare(wanted, level) != 0 && mayChange(aim, wanted, now)) {
      level = wanted;
      levelSince = now;
    }
    boolean normal = Double.isNaN(level) || (level == 0 && !aim.role.isPower());
    return normal ? Optional.empty() : Optional.of(new Demand(aim.role, level));
  }

  private @Nullable Aim aimOf(Command command) {
    if (command instanceof Command.Track track) {
      int direction = track.offsetKw() < 0 ? -1 : 1;
      Role role = direction < 0 ? settings.down() : settings.up();
      return role == null
          ? null
          : new Aim(role, direction, track.powerKw(), track.offsetKw(), false);
    }
    if (command instanceof Command.Limit limit) {
      boolean cap = limit.maxKw() < maxKw;
      Role role =
          cap
              ? settings.down()
              : limit.minKw() > Math.min(settings.minPowerKw(), 0) ? settings.up() : null;
      // Hours of rebound are not worth a persistent register's life.
      if (role != null && !isPersistent.test(role)) {
        return new Aim(role, cap ? -1 : 1, cap ? limit.maxKw() : limit.minKw(), 0, true);
      }
    }
    return null;
  }

  private double wantedLevel(Aim aim, Instant now) {
    // An aim at the end of the range asks for all that the device has, whatever is owed.
    boolean fully =
        aim.direction < 0
            ? aim.powerKw <= Math.min(settings.minPowerKw(), 0)
            : aim.powerKw >= maxKw;
    if (aim.role.isPower()) {
      if (fully) {
        return aim.powerKw;
      }
      if (aim.powerKw >= settings.minPowerKw()) {
        // What a hot-water run took from the heating is made up within the hour.
        return aim.oneSided
            ? aim.powerKw
            : clamp(aim.powerKw + owedKwh, settings.minPowerKw(), maxKw);
      }
      return isDue(aim, settings.minPowerKw()) ? settings.minPowerKw() : 0;
    }
    if (aim.role == Role.TEMPERATURE_OFFSET) {
      return fully
          ? aim.direction
          : aim.direction
              * clamp(aim.direction * (aim.offsetKw / maxKw + owedShare() + bias), 0, 1);
    }
    if (aim.direction > 0) {
      return fully || isDue(aim, maxKw) ? 1 : 0;
    }
    boolean blockedTooLong = level < 0 && !now.isBefore(levelSince.plus(MAX_BLOCK));
    return blockedTooLong || (!fully && isDue(aim, maxKw)) ? 0 : -1;
  }

  /** Whether running at {@code onKw} for the shortest run leaves less owed than pausing does. */
  private boolean isDue(Aim aim, double onKw) {
    double runHours = Math.max(settings.minRun().toSeconds(), pace(aim.role).toSeconds()) / 3600.0;
    return owedKwh > (onKw / 2 - aim.powerKw) * runHours;
  }

  private boolean mayChange(Aim aim, double wanted, Instant now) {
    // SG-Ready and temperature offsets switch the compressor at a point that only the device knows.
    double present = Double.isNaN(level) ? (aim.role.isPower() ? maxKw : 0) : level;
    boolean mayStop = aim.role.isPower() ? wanted == 0 : wanted < present;
    boolean mayStart =
        aim.role.isPower()
            ? wanted > 0 && (present == 0 || aim.role != Role.POWER_LIMIT)
            : wanted > present;
    if ((mayStop && compressor.mustKeepRunning(now))
        || (mayStart && settings.minPowerKw() > 0 && compressor.mustKeepPausing(now))) {
      return false;
    }
    boolean slotBegins = !isPersistent.test(aim.role) && Slots.floor(now).isAfter(levelSince);
    return slotBegins || !now.isBefore(levelSince.plus(pace(aim.role)));
  }

  private Duration pace(Role role) {
    return isPersistent.test(role) ? PERSISTENT_PACE : VOLATILE_PACE;
  }

  private double owedShare() {
    return owedKwh / (PROPORTIONAL_HOURS * maxKw);
  }

  private static double clamp(double value, double min, double max) {
    return Math.max(min, Math.min(value, max));
  }
}
