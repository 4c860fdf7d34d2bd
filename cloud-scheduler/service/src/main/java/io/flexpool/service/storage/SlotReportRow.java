package io.flexpool.service.storage;

import io.flexpool.message.SlotReport;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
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
  public static void saveUnlessKnown(String pool, String asset, SlotReport slot) {
    Sql.update(
        """
        insert into slot_report
          (pool, start_at, asset, power_kw, offset_kw, minutes_outside_comfort, stop_reason)
        values (?1, ?2, ?3, nullif(?4, 'NaN'), ?5, nullif(?6, 'NaN'), cast(?7 as text))
        on conflict (pool, start_at, asset) do nothing
        """,
        pool,
        slot.start(),
        asset,
        slot.powerKw(),
        slot.offsetKw(),
        slot.minutesOutsideComfort(),
        slot.stopReason());
  }

  public static List<SlotReportRow> of(PoolDay day) {
    return list(
        "pool = ?1 and startAt >= ?2 and startAt < ?3",
        day.pool(),
        day.day().start(),
        day.day().end());
  }
}
