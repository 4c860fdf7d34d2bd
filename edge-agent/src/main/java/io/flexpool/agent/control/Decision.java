package io.flexpool.agent.control;

import org.jspecify.annotations.Nullable;

/** A command, and why the present activation is not being followed, if it is not. */
public record Decision(Command command, @Nullable StopReason stopped) {
  static final Decision NORMAL = new Decision(Command.NORMAL, null);
}
