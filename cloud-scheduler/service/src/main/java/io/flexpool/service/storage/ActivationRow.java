package io.flexpool.service.storage;

import io.flexpool.message.Activation;
import io.flexpool.series.SlotValues;
import io.flexpool.time.Slots;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.SequenceGenerator;
import jakarta.persistence.Table;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;

/** An activation of a plan in force, with the baseline that was offered for it. */
@Entity
@Table(name = "activation")
public class ActivationRow extends PanacheEntityBase {
  @Id
  @GeneratedValue
  @SequenceGenerator(sequenceName = "activation_seq")
  public long id;

  public String pool;
  public LocalDate day;
  public String asset;
  public Instant startAt;
  public Instant restedAt;
  public double[] offsetsKw;
  public double[] baselineKw;

  protected ActivationRow() {}

  public ActivationRow(PoolDay day, String asset, Activation activation, int recoverySlots) {
    this.pool = day.pool();
    this.day = day.date();
    this.asset = asset;
    this.startAt = activation.start();
    this.restedAt = Slots.plus(activation.end(), recoverySlots);
    this.offsetsKw = activation.offsetsKw().toArray();
    this.baselineKw = activation.baselineKw().toArray();
  }

  public static List<ActivationRow> of(PoolDay day) {
    return between(day.pool(), day.date(), day.date());
  }

  /** Those of the days from {@code first} to {@code last}, in order of start. */
  public static List<ActivationRow> between(String pool, LocalDate first, LocalDate last) {
    return list("pool = ?1 and day between ?2 and ?3 order by startAt, asset", pool, first, last);
  }

  public Activation activation() {
    return new Activation(startAt, SlotValues.of(offsetsKw), SlotValues.of(baselineKw));
  }
}
