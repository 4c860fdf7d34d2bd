package io.flexpool.planner;

import io.flexpool.planner.problem.Problem;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import java.util.List;
import java.util.stream.IntStream;

/** A slot in which the pool gives {@code shortKw} less than the {@code wantedKw} asked of it. */
public record Shortfall(int slot, double wantedKw, double shortKw) {
  public static double totalKwh(List<Shortfall> shortfalls) {
    return shortfalls.stream().mapToDouble(Shortfall::shortKw).sum() * Slots.HOURS;
  }

  public static List<Shortfall> between(SlotValues wantedKw, SlotValues givenKw) {
    return IntStream.range(0, wantedKw.size())
        .mapToObj(
            t ->
                new Shortfall(
                    t,
                    wantedKw.get(t),
                    Math.signum(wantedKw.get(t)) * (wantedKw.get(t) - givenKw.get(t))))
        .filter(shortfall -> shortfall.shortKw > 10 * Problem.TOLERANCE_KW)
        .toList();
  }
}
