package io.flexpool.service.operation.rules;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.secret.Secrets;
import io.flexpool.series.SlotValues;
import org.jspecify.annotations.Nullable;

/**
 * One of a day's requests, and what has come of it.
 *
 * @param promisedKw what plans have promised to it; empty if the plan that did so made no note of
 *     it
 * @param dueAtGate whether the gate is to plan it, even if it has been planned before
 * @param objective for the standing request, the objective that it was made of
 */
public record DayRequest(
    Agenda.Item item,
    Status status,
    double shortKwh,
    SlotValues promisedKw,
    boolean dueAtGate,
    @Nullable String objective) {
  /** {@code PLANNED} is for one from before requests were judged. */
  public enum Status {
    PENDING,
    PLANNED,
    MET,
    PARTLY_MET,
    NOT_MET,
    WITHDRAWN;

    public static Status of(Verdict verdict) {
      return switch (verdict.status()) {
        case MET -> MET;
        case PARTLY_MET -> PARTLY_MET;
        case NOT_MET -> NOT_MET;
      };
    }
  }

  static DayRequest of(Agenda.Item item, @Nullable String objective) {
    return new DayRequest(
        item, Status.PENDING, 0, SlotValues.constant(item.request().slots(), 0), true, objective);
  }

  public String id() {
    return item.id();
  }

  public boolean isLive() {
    return status != Status.WITHDRAWN;
  }

  public boolean isStanding() {
    return objective != null;
  }

  /** It changes whenever somebody changes or withdraws the request. */
  public String version() {
    return Secrets.digest((isLive() + " " + RequestJson.write(item)).getBytes(UTF_8))
        .substring(0, 12);
  }

  /** The same request again changes nothing. */
  DayRequest changedTo(Agenda.Item next, @Nullable String madeOf) {
    return isLive() && next.equals(item)
        ? new DayRequest(item, status, shortKwh, promisedKw, dueAtGate, madeOf)
        : new DayRequest(next, Status.PENDING, 0, promisedKw, true, madeOf);
  }

  DayRequest withdrawn() {
    return new DayRequest(item, Status.WITHDRAWN, 0, promisedKw, false, objective);
  }

  DayRequest judged(Status next, double lackingKwh) {
    return new DayRequest(item, next, lackingKwh, promisedKw, dueAtGate, objective);
  }

  DayRequest withDueAtGate(boolean due) {
    return new DayRequest(item, status, shortKwh, promisedKw, due && isLive(), objective);
  }

  /** The slots before {@code openSlot} stay as they were promised. */
  DayRequest promising(SlotValues kw, int openSlot) {
    return new DayRequest(
        item,
        status,
        shortKwh,
        SlotValues.generate(
            kw.size(),
            t -> t >= openSlot ? kw.get(t) : t < promisedKw.size() ? promisedKw.get(t) : 0),
        dueAtGate,
        objective);
  }
}
