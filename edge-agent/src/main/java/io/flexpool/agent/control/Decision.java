package io.flexpool.agent.control;

import org.jspecify.annotations.Nullable;

/**
 * A command, and why the present activation is not being followed, if it is not.
 *
 * @param byFeedback whether feedback on the grid's load gave the command
 */
public record Decision(Command command, @Nullable StopReason stopped, boolean byFeedback) {
  static final Decision NORMAL = new Decision(Command.NORMAL, null);

  public Decision(Command command, @Nullable StopReason stopped) {
    this(command, stopped, false);
  }
}
