package io.flexpool.service.storage;

import io.flexpool.service.operation.rules.PlanBasis;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.operation.rules.Trigger;
import java.util.Objects;
import java.util.Optional;

/** What each day was last planned from. */
final class PlanBasisRows {
  private PlanBasisRows() {}

  static Optional<PlanBasis> of(PoolDay day) {
    return Sql.query(
            "select planned_at, trigger, usable_offers, confidence, control_percent, halted,"
                + " revised_slot, revised_offers, stations, tariffs from plan_basis where pool = ?"
                + " and day = ?",
            row ->
                new PlanBasis(
                    Objects.requireNonNull(Sql.instant(row, 1)),
                    Trigger.valueOf(row.getString(2)),
                    row.getInt(3),
                    row.getDouble(4),
                    row.getDouble(5),
                    row.getBoolean(6),
                    Objects.requireNonNull(Sql.instant(row, 7)),
                    row.getInt(8),
                    row.getString(9),
                    row.getString(10)),
            day.pool(),
            day.date())
        .stream()
        .findFirst();
  }

  static void save(PoolDay day, PlanBasis basis) {
    Sql.update("delete from plan_basis where pool = ? and day = ?", day.pool(), day.date());
    Sql.update(
        "insert into plan_basis (pool, day, planned_at, trigger, usable_offers, confidence,"
            + " control_percent, halted, revised_slot, revised_offers, stations, tariffs) values"
            + " (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        day.pool(),
        day.date(),
        basis.plannedAt(),
        basis.trigger().name(),
        basis.usableOffers(),
        basis.confidence(),
        basis.controlPercent(),
        basis.halted(),
        basis.revisedSlot(),
        basis.revisedOffers(),
        basis.stations(),
        basis.tariffs());
  }
}
