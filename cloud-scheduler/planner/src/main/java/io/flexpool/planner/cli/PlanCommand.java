package io.flexpool.planner.cli;

import io.flexpool.cli.Commands;
import io.flexpool.cli.HelpOption;
import io.flexpool.flexibility.Request;
import io.flexpool.input.Checks;
import io.flexpool.series.Quantity;
import io.flexpool.series.SlotValues;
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
    return planning.run(DaySeries.ofPower(load, kw -> new Request.Peak(kw, targetKw)));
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
    return planning.run(DaySeries.ofPower(production, Request.SelfConsumption::new));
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
    return planning.run(
        DaySeries.ofPower(request, kw -> new Request.Follow(kw, marginKw, partial)));
  }

  @Command(
      name = "cost",
      description = "Pay the least at day-ahead prices, with rooms as warm as they would be.",
      sortOptions = false)
  int cost(
      @Option(
              names = "--prices",
              required = true,
              paramLabel = "FILE",
              description = "CSV of time,eur_per_mwh, or a reply of Energy-Charts or ENTSO-E.")
          Path prices,
      @Option(
              names = "--fee-per-kwh",
              defaultValue = "0",
              paramLabel = "AMOUNT",
              description = "Paid on top of the prices, in their currency.")
          double fee,
      @Option(
              names = "--peak-charge-per-kw",
              defaultValue = "0",
              paramLabel = "AMOUNT",
              description = "Paid for the peak of the pool's power.")
          double charge,
      @Option(
              names = "--paid-peak-kw",
              defaultValue = "0",
              paramLabel = "KW",
              description = "The peak that is paid for anyway, such as the month's so far.")
          double paidKw,
      @Mixin Planning planning) {
    Checks.within("--fee-per-kwh", fee, -1e4, 1e4);
    Checks.within("--peak-charge-per-kw", charge, 0, 1e7);
    Checks.within("--paid-peak-kw", paidKw, 0, Checks.MAX_POWER_KW);
    return planning.run(
        new DaySeries(
            prices,
            Quantity.PRICE,
            false,
            (perMwh, found) ->
                new Request.Cost(
                    perMwh,
                    found.currency(),
                    fee,
                    charge,
                    paidKw,
                    SlotValues.constant(perMwh.size(), 0))));
  }

  @Command(
      name = "limit",
      description = "Keep the pool's power under a limit.",
      sortOptions = false)
  int limit(
      @Option(
              names = "--limit",
              required = true,
              paramLabel = "FILE",
              description =
                  "CSV of time,kw: the most that the pool may draw. An empty slot has no limit.")
          Path limit,
      @Mixin Planning planning) {
    return planning.run(
        new DaySeries(limit, Quantity.POWER, true, (kw, found) -> new Request.Limit(kw)));
  }
}
