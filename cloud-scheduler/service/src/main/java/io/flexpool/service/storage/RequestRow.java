package io.flexpool.service.storage;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.flexibility.RequestJson;
import io.flexpool.json.JsonSource;
import io.flexpool.planner.diary.Verdict;
import io.flexpool.series.SlotValues;
import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** One of a day's requests. It is {@code pending} until a plan has taken its last change in. */
@Entity
@Table(name = "request")
public class RequestRow extends PanacheEntityBase {
  /** {@code PLANNED} is for one that the first release planned, which judged none. */
  public enum Status {
    PENDING,
    PLANNED,
    MET,
    PARTLY_MET,
    NOT_MET,
    WITHDRAWN
  }

  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  public long id;

  public String pool;
  public LocalDate day;
  public String name;
  public int priority;
  public String payload = "";
  public boolean pending;
  public boolean standing;

  @Enumerated(EnumType.STRING)
  public Status status = Status.PENDING;

  public double shortKwh;
  public double[] promisedKw = {};

  protected RequestRow() {}

  private RequestRow(PoolDay day, String name) {
    this.pool = day.pool();
    this.day = day.date();
    this.name = name;
    this.promisedKw = new double[day.day().slots()];
  }

  /** Call it under the pool's lock. The same request again changes nothing. */
  public static RequestRow save(PoolDay day, Agenda.Item item, boolean standing) {
    RequestRow row = named(day, item.id()).orElseGet(() -> new RequestRow(day, item.id()));
    String payload = RequestJson.write(item.request()).toString();
    if (!payload.equals(row.payload) || row.priority != item.priority() || !row.isLive()) {
      row.change(Status.PENDING);
    }
    row.payload = payload;
    row.priority = item.priority();
    row.standing = standing;
    row.persist();
    return row;
  }

  /** Withdrawn ones included. */
  public static List<RequestRow> of(PoolDay day) {
    return list("pool = ?1 and day = ?2 order by priority, name", day.pool(), day.date());
  }

  public static List<RequestRow> live(PoolDay day) {
    return of(day).stream().filter(RequestRow::isLive).toList();
  }

  public static Optional<RequestRow> live(PoolDay day, String name) {
    return named(day, name).filter(RequestRow::isLive);
  }

  public static Optional<RequestRow> named(PoolDay day, String name) {
    return find("pool = ?1 and day = ?2 and name = ?3", day.pool(), day.date(), name)
        .firstResultOptional();
  }

  /** Of a day and all after it. */
  public static long countNotMet(PoolDay first) {
    return count(
        "pool = ?1 and day >= ?2 and status = ?3", first.pool(), first.date(), Status.NOT_MET);
  }

  public boolean isLive() {
    return status != Status.WITHDRAWN;
  }

  /** Whether planning again could do anything for it. */
  public boolean isOpen() {
    return pending || status == Status.NOT_MET;
  }

  public void withdraw() {
    change(Status.WITHDRAWN);
  }

  /** Takes the verdict on it, if there is one. */
  public void judge(List<Verdict> verdicts) {
    for (Verdict verdict : verdicts) {
      if (verdict.id().equals(name)) {
        status = Status.valueOf(verdict.status().name());
        shortKwh = verdict.shortKwh();
      }
    }
  }

  /** Notes what a new plan promises to it. The slots before {@code openSlot} stay as they were. */
  public void promise(SlotValues kw, int openSlot) {
    double[] before = Arrays.copyOf(promisedKw, kw.size());
    promisedKw =
        IntStream.range(0, kw.size())
            .mapToDouble(t -> t < openSlot ? before[t] : kw.get(t))
            .toArray();
  }

  public String kind() {
    return JsonSource.parseOwn(payload).text("kind");
  }

  public Request request() {
    return RequestJson.readItem(name, JsonSource.parseOwn(payload)).request();
  }

  public Agenda.Item item() {
    return new Agenda.Item(name, priority, request());
  }

  private void change(Status next) {
    status = next;
    shortKwh = 0;
    pending = true;
  }
}
