package io.flexpool.planner.cli;

import io.flexpool.cli.Commands;

/**
 * A released name for {@code flexpool inspect}.
 *
 * @deprecated use {@link io.flexpool.inspection.InspectCommand}
 */
@Deprecated
public final class InspectCommand extends io.flexpool.inspection.InspectCommand {
  public static void main(String[] args) {
    System.exit(Commands.run(new InspectCommand(), args));
  }

  @Override
  @SuppressWarnings("RedundantOverride") // A release declared it here.
  public Integer call() {
    return super.call();
  }
}
