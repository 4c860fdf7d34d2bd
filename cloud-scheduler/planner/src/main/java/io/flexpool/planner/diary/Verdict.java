package io.flexpool.planner.diary;

import io.flexpool.flexibility.Agenda;
import io.flexpool.planner.Shortfall;
import io.flexpool.planner.diary.internal.objective.RequestKind;
import io.flexpool.series.SlotValues;
import java.util.List;

/** How far a day's offsets meet one of its requests. */
public record Verdict(String id, Status status, List<Shortfall> shortfalls) {
  /** A firm request is met or not. One that is served as well as can be is met in part. */
  public enum Status {
    MET,
    PARTLY_MET,
    NOT_MET
  }

  public static Verdict of(Agenda.Item item, SlotValues poolBaselineKw, SlotValues offsetsKw) {
    return RequestKind.of(item.request()).verdict(item.id(), poolBaselineKw, offsetsKw);
  }

  public double shortKwh() {
    return Shortfall.totalKwh(shortfalls);
  }
}
