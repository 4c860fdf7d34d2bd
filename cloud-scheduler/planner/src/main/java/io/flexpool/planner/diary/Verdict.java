package io.flexpool.planner.diary;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.course.Aim;
import io.flexpool.planner.diary.internal.objective.ObjectiveBuilder;
import io.flexpool.planner.problem.Problem;
import io.flexpool.series.SlotValues;
import java.util.List;
import java.util.stream.IntStream;

/** How far a day's offsets meet one of its requests. */
public record Verdict(String id, Status status, List<Shortfall> shortfalls) {
  /** A firm request is met or not. One that is served as well as can be is met in part. */
  public enum Status {
    MET,
    PARTLY_MET,
    NOT_MET
  }

  public static Verdict of(Agenda.Item item, SlotValues poolBaselineKw, SlotValues offsetsKw) {
    Request request = item.request();
    Aim asked = ObjectiveBuilder.literal(request, poolBaselineKw);
    SlotValues wantedKw = request.wantedKw(poolBaselineKw);
    List<Shortfall> shortfalls =
        IntStream.range(0, offsetsKw.size())
            .mapToObj(t -> new Shortfall(t, wantedKw.get(t), asked.lackKw(t, offsetsKw.get(t))))
            .filter(shortfall -> shortfall.shortKw() > 10 * Problem.TOLERANCE_KW)
            .toList();
    boolean inFull =
        request.isFirm() && !(request instanceof Request.Follow follow && follow.partial());
    boolean gains = Shortfall.totalKwh(shortfalls) < wantedKw.absoluteKwh();
    return new Verdict(
        item.id(),
        shortfalls.isEmpty() ? Status.MET : inFull || !gains ? Status.NOT_MET : Status.PARTLY_MET,
        shortfalls);
  }

  public double shortKwh() {
    return Shortfall.totalKwh(shortfalls);
  }
}
