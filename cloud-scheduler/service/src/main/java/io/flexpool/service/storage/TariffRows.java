package io.flexpool.service.storage;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonSource;
import io.flexpool.series.SlotValues;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.tariff.HomePrices;
import io.flexpool.tariff.HomeTariff;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Stores a pool's tariffs, and which home is on which. Both change from a day on, so that past days
 * keep their prices.
 */
public final class TariffRows {
  /** The id of the tariff for homes that have no other. */
  public static final String DEFAULT = "default";

  private static final int MAX_VERSIONS = 1000;

  /** By asset, the id in force on a day. It takes the pool and the day. */
  private static final String ASSIGNED =
      "select * from (select distinct on (asset) asset, tariff from home_tariff where pool = ? and"
          + " valid_from <= ? order by asset, valid_from desc) latest where tariff is not null";

  private TariffRows() {}

  /** A tariff's terms from a day on. */
  public record Version(String id, LocalDate from, HomeTariff terms) {}

  /** A home's tariff from a day on; null for the default. */
  public record HomeTariffChange(LocalDate from, @Nullable String tariff) {}

  /** The tariffs in force on one day. */
  public record InForce(Map<String, HomeTariff> byId, Map<String, String> idByAsset) {
    /** A home whose own tariff has not begun is on the default. */
    public Optional<HomeTariff> of(String asset) {
      return Optional.ofNullable(byId.get(idByAsset.getOrDefault(asset, DEFAULT)))
          .or(() -> Optional.ofNullable(byId.get(DEFAULT)));
    }
  }

  /** In order of id and day. */
  public static List<Version> of(String pool) {
    return Sql.query(
        "select id, valid_from, terms from tariff where pool = ? order by id, valid_from",
        row ->
            new Version(
                row.getString(1),
                row.getObject(2, LocalDate.class),
                HomeTariff.read(JsonSource.parseOwn(row.getString(3)))),
        pool);
  }

  public static InForce on(String pool, LocalDate day) {
    Map<String, HomeTariff> byId = termsOn(of(pool), day);
    return new InForce(
        byId,
        byId.isEmpty()
            ? Map.of()
            : Sql.map(ASSIGNED, row -> Map.entry(row.getString(1), row.getString(2)), pool, day));
  }

  /** In order of day. */
  public static List<HomeTariffChange> ofHome(String pool, String asset) {
    return Sql.query(
        "select valid_from, tariff from home_tariff where pool = ? and asset = ? order by 1",
        row -> new HomeTariffChange(row.getObject(1, LocalDate.class), row.getString(2)),
        pool,
        asset);
  }

  /**
   * One home's terms, by the first day of a period on which each holds. They are empty while it has
   * none.
   */
  public static NavigableMap<LocalDate, Optional<HomeTariff>> ofHome(
      String pool, String asset, LocalDate from, LocalDate to) {
    List<Version> versions = of(pool);
    List<HomeTariffChange> changes = ofHome(pool, asset);
    NavigableMap<LocalDate, Optional<HomeTariff>> terms = new TreeMap<>();
    from.datesUntil(to.plusDays(1))
        .forEach(
            day -> {
              String id =
                  changes.stream()
                      .filter(change -> !change.from.isAfter(day))
                      .reduce((earlier, later) -> later)
                      .map(HomeTariffChange::tariff)
                      .orElse(DEFAULT);
              Optional<HomeTariff> own =
                  new InForce(termsOn(versions, day), Map.of(asset, id)).of(asset);
              if (terms.isEmpty() || !terms.lastEntry().getValue().equals(own)) {
                terms.put(day, own);
              }
            });
    return terms;
  }

  /** It replaces the version that begins on the same day. */
  public static void save(String pool, Version version) {
    change(pool, version.from);
    Sql.update(
        "insert into tariff values (?, ?, ?, ?) on conflict (pool, id, valid_from) do update set"
            + " terms = excluded.terms",
        pool,
        version.id,
        version.from,
        version.terms.write().toString());
    Checks.require(
        Sql.number("select count(*) from tariff where pool = ?", pool) <= MAX_VERSIONS,
        "a pool's tariffs have at most " + MAX_VERSIONS + " versions in all");
  }

  /** Of one tariff. Its last version can go only if no home has ever been on it. */
  public static void delete(String pool, List<Version> versions) {
    for (Version version : versions) {
      change(pool, version.from);
      Sql.update(
          "delete from tariff where pool = ? and id = ? and valid_from = ?",
          pool,
          version.id,
          version.from);
      if (!exists(pool, version.id)
          && Sql.exists(
              "select from home_tariff where pool = ? and tariff = ?", pool, version.id)) {
        throw new ConflictException(
            "homes are on the tariff "
                + version.id
                + ", or have been; put them on another from its first day on");
      }
    }
  }

  /** Puts a home on a tariff from a day on, in place of all later changes. */
  public static void assign(String pool, String asset, HomeTariffChange change) {
    change(pool, change.from);
    String id = change.tariff;
    Checks.require(
        id == null || exists(pool, Checks.id("tariff", id)),
        "the pool " + pool + " has no tariff " + Text.quote(String.valueOf(id)));
    Sql.update(
        "delete from home_tariff where pool = ? and asset = ? and valid_from >= ?",
        pool,
        asset,
        change.from);
    Sql.update("insert into home_tariff values (?, ?, ?, ?::text)", pool, asset, change.from, id);
  }

  /** By asset, for the homes that are known or have offered. */
  static Map<String, HomePrices> prices(PoolDay day) {
    InForce tariffs = on(day.pool(), day.date());
    if (tariffs.byId.isEmpty()) {
      return Map.of();
    }
    Optional<SlotValues> perMwh = PriceRow.inPoolsCurrency(day);
    Map<HomeTariff, HomePrices> prices = new HashMap<>();
    tariffs
        .byId
        .values()
        .forEach(terms -> terms.on(day.day(), perMwh).ifPresent(known -> prices.put(terms, known)));
    Map<String, HomePrices> byAsset = new HashMap<>();
    for (String asset :
        Sql.query(
            "select asset from gateway where pool = ? union select asset from offer where pool = ?"
                + " and day = ?",
            row -> row.getString(1),
            day.pool(),
            day.pool(),
            day.date())) {
      tariffs.of(asset).map(prices::get).ifPresent(known -> byAsset.put(asset, known));
    }
    return byAsset;
  }

  /**
   * It changes with all that {@link #prices} follows but the homes that join. It is empty without a
   * tariff.
   */
  static String digest(PoolDay day) {
    Map<String, HomeTariff> byId = termsOn(of(day.pool()), day.date());
    if (byId.isEmpty()) {
      return "";
    }
    Optional<SlotValues> perMwh = PriceRow.inPoolsCurrency(day);
    return byId.entrySet().stream()
            .map(
                each ->
                    each.getKey()
                        + each.getValue()
                            .on(day.day(), perMwh)
                            .map(prices -> prices.perKwh().hashCode())
                            .orElse(0))
            .toList()
            .hashCode()
        + " "
        + Sql.number(
            "select sum(hashtext(asset || ' ' || tariff)) from (" + ASSIGNED + ") homes",
            day.pool(),
            day.date());
  }

  private static Map<String, HomeTariff> termsOn(List<Version> versions, LocalDate day) {
    return versions.stream()
        .filter(version -> !version.from.isAfter(day))
        .collect(
            Collectors.toMap(Version::id, Version::terms, (earlier, later) -> later, TreeMap::new));
  }

  private static boolean exists(String pool, String id) {
    return Sql.exists("select from tariff where pool = ? and id = ?", pool, id);
  }

  /** The days from then on are worked out anew, so none of them may be closed. */
  private static void change(String pool, LocalDate from) {
    Locks.settlement(pool);
    Optional<YearMonth> closed =
        ChangedDays.closedMonths(pool).stream().max(Comparator.naturalOrder());
    if (closed.isPresent() && !from.isAfter(closed.get().atEndOfMonth())) {
      throw new ConflictException(
          "the month "
              + closed.get()
              + " is closed, so a tariff can only change after it; or reopen it first");
    }
    ChangedDays.markFrom(pool, from);
  }
}
