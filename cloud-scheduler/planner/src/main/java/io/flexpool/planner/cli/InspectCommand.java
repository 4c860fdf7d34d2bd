package io.flexpool.planner.cli;

import io.flexpool.cli.Commands;

/**
 * The first release's name for {@code flexpool inspect}.
 *
 * @deprecated use {@link io.flexpool.inspection.InspectCommand}
 */
@Deprecated
public final class InspectCommand extends io.flexpool.inspection.InspectCommand {
  public static void main(String[] args) {
    System.exit(Commands.run(new InspectCommand(), args));
  }

  @Override
  @SuppressWarnings("RedundantOverride") // The first release declared it here.
  public Integer call() {
    return super.call();
  }
}
