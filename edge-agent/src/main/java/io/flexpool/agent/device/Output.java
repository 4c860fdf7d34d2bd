package io.flexpool.agent.device;

import java.time.Duration;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * A register, topic or resource that takes part in steering.
 *
 * @param normal its value when nothing is steered; if empty, whatever it held before
 * @param persistent whether a write wears the device's memory and outlives its restart
 * @param refresh how often a value must be repeated for the device's watchdog; zero for never
 * @param keepAlive whether the normal value must be repeated too
 */
public record Output(
    String name,
    Role role,
    Channel channel,
    Mapping mapping,
    OptionalDouble normal,
    boolean persistent,
    Duration refresh,
    boolean keepAlive,
    Set<Trait> traits) {
  /** What some devices make of an output. */
  public enum Trait {
    /** The device keeps it at or below the ordered output that is listed before it. */
    ORDERED,
    /** Its SG-Ready block only lowers the setpoint. */
    SETBACK
  }

  public Output {
    traits = Set.copyOf(traits);
  }

  public Output(
      String name,
      Role role,
      Channel channel,
      Mapping mapping,
      OptionalDouble normal,
      boolean persistent,
      Duration refresh,
      boolean keepAlive) {
    this(name, role, channel, mapping, normal, persistent, refresh, keepAlive, Set.of());
  }

  public Output(
      String name,
      Role role,
      Channel channel,
      Mapping mapping,
      OptionalDouble normal,
      boolean persistent,
      Duration refresh) {
    this(name, role, channel, mapping, normal, persistent, refresh, false);
  }

  /** From a demand's level to the value to write. */
  public sealed interface Mapping {
    double value(double level, double normal);
  }

  /** A mode register: one value whenever its role is in use. */
  public record Enable(double active) implements Mapping {
    @Override
    public double value(double level, double normal) {
      return active;
    }
  }

  /** One of the inputs that together make an SG-Ready state. */
  public record States(double block, double boost) implements Mapping {
    @Override
    public double value(double level, double normal) {
      return level < 0 ? block : boost;
    }
  }

  /** Power in kW, in the device's steps. */
  public record Power(double step, double min, double max) implements Mapping {
    @Override
    public double value(double level, double normal) {
      return Math.max(min, Math.min(Math.rint(level / step) * step, max));
    }
  }

  /** A shift from the normal value. One that already lies past a limit is not pulled back. */
  public record Shift(double span, double step, double min, double max) implements Mapping {
    @Override
    public double value(double level, double normal) {
      double shifted = normal + Math.rint(level * span / step) * step;
      return Math.max(Math.min(min, normal), Math.min(shifted, Math.max(max, normal)));
    }
  }
}
