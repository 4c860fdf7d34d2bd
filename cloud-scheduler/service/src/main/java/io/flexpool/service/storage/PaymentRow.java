package io.flexpool.service.storage;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Money that a pool got for a month, of which a share goes to its households. */
@Entity
@Table(name = "payment")
public class PaymentRow extends PanacheEntityBase {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  public long id;

  public String pool;
  public LocalDate month;
  public String name;
  public long cents;
  public double householdPercent;
  public String note = "";

  /** The first day of the closed month that it is really for. */
  public @Nullable LocalDate lateFor;

  protected PaymentRow() {}

  public PaymentRow(String pool, YearMonth month, String name) {
    this.pool = pool;
    this.month = month.atDay(1);
    this.name = name;
  }

  public static List<PaymentRow> of(String pool, YearMonth month) {
    return list("pool = ?1 and month = ?2 order by name", pool, month.atDay(1));
  }

  public static Optional<PaymentRow> named(String pool, YearMonth month, String name) {
    return of(pool, month).stream().filter(row -> row.name.equals(name)).findFirst();
  }

  public static List<PaymentRow> lateFor(String pool, YearMonth month) {
    return list("pool = ?1 and lateFor = ?2", pool, month.atDay(1));
  }

  public long householdCents() {
    return Math.round(cents * householdPercent / 100);
  }

  public static boolean anyOf(String pool) {
    return count("pool", pool) > 0;
  }
}
