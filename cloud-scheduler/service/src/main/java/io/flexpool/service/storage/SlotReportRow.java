package io.flexpool.service.storage;

import io.flexpool.message.Report;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a gateway reported for a slot. */
@Entity
@Table(name = "slot_report")
public class SlotReportRow extends PanacheEntityBase {
  @Id public long id;
  public String pool;
  public Instant startAt;
  public String asset;
  public @Nullable Double powerKw;
  public double offsetKw;
  public @Nullable Double minutesOutsideComfort;
  public @Nullable String stopReason;

  /** The first report of a slot stands: delivery is not rewritten afterwards. */
  public static void saveUnlessKnown(String pool, Report report) {
    Sql.batch(
        """
        insert into slot_report
          (pool, start_at, asset, power_kw, offset_kw, minutes_outside_comfort, stop_reason)
        values (?, ?, ?, nullif(?, 'NaN'), ?, nullif(?, 'NaN'), cast(? as text))
        on conflict (pool, start_at, asset) do nothing
        """,
        report.slots().stream()
            .map(
                slot ->
                    new @Nullable Object[] {
                      pool,
                      slot.start(),
                      report.asset(),
                      slot.powerKw(),
                      slot.offsetKw(),
                      slot.minutesOutsideComfort(),
                      slot.stopReason()
                    })
            .toList());
  }

  public static List<SlotReportRow> of(PoolDay day, String asset) {
    List<Instant> starts =
        IntStream.range(0, day.day().slots()).mapToObj(day.day()::slotStart).toList();
    return list("pool = ?1 and startAt in ?2 and asset = ?3", day.pool(), starts, asset);
  }
}
