package io.flexpool.agent.control;

/** What the heat pump is to do until the next cycle. */
public sealed interface Command {
  Command NORMAL = new Normal();

  /** Follow its own controller. */
  record Normal() implements Command {}

  /**
   * Draw {@code powerKw}, which lies {@code offsetKw} from the baseline.
   *
   * @param delaysHotWater whether a hot-water run that is under way must make way for it
   */
  record Track(double powerKw, double offsetKw, boolean delaysHotWater) implements Command {
    public Track(double powerKw, double offsetKw) {
      this(powerKw, offsetKw, false);
    }
  }

  /** Follow its own controller, but within these limits. */
  record Limit(double minKw, double maxKw) implements Command {}
}
