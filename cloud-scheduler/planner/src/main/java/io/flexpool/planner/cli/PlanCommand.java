package io.flexpool.planner.cli;

import io.flexpool.cli.Commands;
import io.flexpool.cli.HelpOption;
import io.flexpool.flexibility.Request;
import io.flexpool.input.Checks;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code flexpool plan}: one subcommand per kind of request. */
@Command(name = "flexpool plan", description = "Plan a day from a file of envelopes.")
public final class PlanCommand {
  @Mixin HelpOption help;

  public static void main(String[] args) {
    System.exit(Commands.run(new PlanCommand(), args));
  }

  @Command(
      name = "peak",
      description = "Bring the peak of a load down towards a target.",
      sortOptions = false)
  int peak(
      @Option(
              names = "--load",
              required = true,
              paramLabel = "FILE",
              description = "CSV of time,kw: the load, the pool's baseline included.")
          Path load,
      @Option(
              names = "--target-kw",
              required = true,
              paramLabel = "KW",
              description = "The peak to aim for.")
          double targetKw,
      @Mixin Planning planning) {
    Checks.within("--target-kw", targetKw, -Checks.MAX_POWER_KW, Checks.MAX_POWER_KW);
    return planning.run(load, kw -> new Request.Peak(kw, targetKw));
  }

  @Command(
      name = "self-consumption",
      description = "Absorb production that exceeds the pool's baseline.",
      sortOptions = false)
  int selfConsumption(
      @Option(
              names = "--production",
              required = true,
              paramLabel = "FILE",
              description = "CSV of time,kw.")
          Path production,
      @Mixin Planning planning) {
    return planning.run(production, Request.SelfConsumption::new);
  }

  @Command(
      name = "follow",
      description = "Deliver requested offsets with the fewest activations.",
      sortOptions = false)
  int follow(
      @Option(
              names = "--request",
              required = true,
              paramLabel = "FILE",
              description = "CSV of time,kw; negative means consume less.")
          Path request,
      @Option(
              names = "--partial",
              description = "Deliver as much as possible instead of all or nothing.")
          boolean partial,
      @Option(
              names = "--margin-kw",
              defaultValue = "0",
              paramLabel = "KW",
              description = "Spare capacity to keep in each slot with a commitment.")
          double marginKw,
      @Mixin Planning planning) {
    Checks.within("--margin-kw", marginKw, 0, Checks.MAX_POWER_KW);
    return planning.run(request, kw -> new Request.Follow(kw, marginKw, partial));
  }
}
