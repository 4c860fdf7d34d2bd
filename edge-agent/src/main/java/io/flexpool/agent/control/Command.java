package io.flexpool.agent.control;

/** What the heat pump is to do until the next cycle. */
public sealed interface Command {
  Command NORMAL = new Normal();

  /** Follow its own controller. */
  record Normal() implements Command {}

  /** Draw {@code powerKw}, which lies {@code offsetKw} from the baseline. */
  record Track(double powerKw, double offsetKw) implements Command {}

  /** Follow its own controller, but within these limits. */
  record Limit(double minKw, double maxKw) implements Command {}
}
