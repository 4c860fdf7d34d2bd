package io.flexpool.service.api;

import io.flexpool.planner.cycle.DayPlan;
import io.flexpool.planner.cycle.DayPlanJson;
import io.flexpool.planner.cycle.Delivered;
import io.flexpool.planner.diary.Booking;
import io.flexpool.planner.io.OutcomeJson;
import io.flexpool.service.storage.ActivationRow;
import io.flexpool.service.storage.PlanRow;
import io.flexpool.service.storage.PoolDay;
import io.flexpool.service.storage.RequestRow;
import java.time.Instant;
import java.util.List;

/** A plan as the API shows it: with the activations and the requests' statuses as they are now. */
final class PlanDocument {
  private PlanDocument() {}

  static String of(PoolDay day, PlanRow.Summary row) {
    if (!row.committed()) {
      return row.payload();
    }
    DayPlan plan = row.plan();
    List<Booking> bookings = ActivationRow.bookings(day);
    Instant start = day.day().start();
    return DayPlanJson.write(plan)
        .put("activations", bookings, booking -> OutcomeJson.write(booking.toAssignment(start)))
        .put("at_risk", plan.atRisk(Delivered.scheduledKw(day.day(), bookings)), OutcomeJson::write)
        .put("requests", RequestRow.live(day), RequestResource::status)
        .put("start", start)
        .put("trigger", row.trigger())
        .put("revision", row.revision())
        .put("planned_at", row.plannedAt())
        .put("offers", row.offers())
        .toString();
  }
}
