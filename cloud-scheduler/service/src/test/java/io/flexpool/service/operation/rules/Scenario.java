package io.flexpool.service.operation.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.flexibility.Agenda;
import io.flexpool.flexibility.Request;
import io.flexpool.input.BadInputException;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Offer;
import io.flexpool.planner.Settings;
import io.flexpool.planner.dispatch.Dispatch;
import io.flexpool.planner.load.GridForecast;
import io.flexpool.planner.load.LoadOutlook;
import io.flexpool.planner.load.Peaks;
import io.flexpool.series.DayAheadPrices;
import io.flexpool.series.Series;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import io.flexpool.time.SteppedClock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An operator, gateways and a clock that act at random on one pool, with a plain model of what was
 * asked.
 */
final class Scenario {
  static final List<LocalDay> DAYS = List.of(Examples.DAY, Examples.DAY.plusDays(1));
  private static final int HOMES = 4;
  private static final List<String> IDS = List.of(Agenda.MAIN, "a", "b");
  private static final PlannerSetup SETUP =
      new PlannerSetup(
          new Settings(Settings.Method.FAST, 0.2, Duration.ofSeconds(20), Dispatch.PROPORTIONAL),
          OptionalDouble.empty());

  final SteppedClock clock = new SteppedClock(Examples.DAY.slotStart(-30));
  final MemoryStore store = new MemoryStore(clock);

  /** The model: by day and id, the requests that were set and not withdrawn. */
  final Map<LocalDay, Map<String, Agenda.Item>> asked = new HashMap<>();

  final List<String> story = new ArrayList<>();
  private final Random random;
  private final boolean stores;
  private Reconciler loop;
  private int changes;

  Scenario(long seed) {
    this.random = new Random(seed * 7919 + 1);
    this.stores = seed % 3 != 0;
    DAYS.forEach(day -> asked.put(day, new HashMap<>()));
    restart();
    IntStream.range(0, random.nextInt(HOMES + 1)).forEach(home -> offer(DAYS.get(0), home));
  }

  /**
   * One to three things happen before the loop has its next turn. Some happen while it is at work.
   */
  void act() {
    for (int count = random.nextInt(1, 4); count > 0; count--) {
      if (random.nextInt(6) == 0) {
        overlap();
      } else {
        anyAction();
      }
    }
  }

  /** Lets the loop run until it has nothing left to do, which must be soon. */
  void settle() {
    clock.set(clock.instant().plus(DayState.GATHERING));
    for (int turns = 0, before = -1; before != changes; turns++) {
      assertThat(turns).as("turns to settle").isLessThan(4);
      before = changes;
      loop.reconcile("p");
    }
  }

  /** The first slot that a plan made now can change. */
  int openSlot(LocalDay day) {
    return Math.min(SETUP.cycle(store.ledger, clock.instant()).openSlot(day), day.slots());
  }

  void stopAndResume() {
    story.add("a short stop");
    loop.stop(store, "test");
    loop.resume(store, "test");
  }

  private void overlap() {
    boolean crashes = random.nextInt(3) == 0;
    store.beforeWrite =
        () -> {
          story.add(crashes ? "a crash before a write" : "while a step is worked out:");
          if (crashes) {
            throw new CancellationException();
          }
          edit();
        };
    try {
      loop.reconcile("p");
    } catch (CancellationException crash) {
      restart();
    }
    store.beforeWrite = () -> {};
  }

  private void anyAction() {
    switch (random.nextInt(10)) {
      case 0, 1 -> pass();
      case 2 -> planNow();
      case 3 -> comeOrGo();
      default -> edit();
    }
  }

  private void edit() {
    LocalDay day = DAYS.get(random.nextInt(4) == 0 ? 1 : 0);
    String id = IDS.get(random.nextInt(IDS.size()));
    switch (random.nextInt(12)) {
      case 0, 1, 2, 3 -> put(day, item(id, day));
      case 4, 5 -> withdraw(day, id);
      case 6, 7 -> objective();
      case 8 -> {
        if (random.nextBoolean()) {
          prices(day);
        } else {
          load(day);
        }
      }
      case 9 -> {
        if (random.nextBoolean()) {
          settings();
        } else {
          station();
        }
      }
      case 10 -> stopOrResume();
      default ->
          IntStream.range(0, HOMES)
              .filter(home -> random.nextBoolean())
              .forEach(home -> offer(day, home));
    }
  }

  /** By minutes or by hours, and often to the very moment of a gate or of midnight. */
  private void pass() {
    Instant now = clock.instant();
    Instant next =
        now.plusSeconds(random.nextBoolean() ? random.nextInt(1200) : random.nextInt(8 * 3600));
    clock.set(
        DAYS.stream()
            .flatMap(day -> Stream.of(day.slotStart(-24), day.start()))
            .filter(mark -> mark.isAfter(now) && mark.isBefore(next) && random.nextBoolean())
            .findFirst()
            .orElse(next));
    story.add("it is " + clock.instant());
  }

  private void put(LocalDay day, Agenda.Item item) {
    attempt(
        "put " + describe(day, item),
        () -> {
          store.save(RequestRules.put(store.day(day.date()), item, "test", clock.instant()));
          asked.get(day).put(item.id(), item);
        });
  }

  private void withdraw(LocalDay day, String id) {
    attempt(
        "withdraw " + day.date() + " " + id,
        () -> {
          RequestRules.withdraw(store.pool(), store.day(day.date()), id, "test", clock.instant())
              .ifPresent(store::save);
          asked.get(day).remove(id);
        });
  }

  private void planNow() {
    LocalDay day = DAYS.get(random.nextInt(4) == 0 ? 1 : 0);
    Optional<Agenda.Item> item =
        Optional.of(item(IDS.get(random.nextInt(IDS.size())), day))
            .filter(unused -> random.nextBoolean());
    attempt(
        "plan now " + item.map(each -> describe(day, each)).orElse(day.date().toString()),
        () -> {
          if (loop.planNow("p", day.date(), item, state -> {}, "test").madeAPlan()) {
            item.ifPresent(each -> asked.get(day).put(each.id(), each));
          }
        });
  }

  private void objective() {
    store.objective =
        Arrays.asList(
                null,
                "{\"kind\":\"cost\"}",
                "{\"kind\":\"cost\",\"fee_per_kwh\":0.1}",
                peak(8),
                peak(18))
            .get(random.nextInt(5));
    story.add("objective " + store.objective);
  }

  private static String peak(int hour) {
    return new JsonBuilder()
        .put("kind", "peak")
        .put("other_load_kw", Examples.block(24, hour, hour + 1, 10))
        .put("target_kw", 9)
        .toString();
  }

  private void prices(LocalDay day) {
    int dear = random.nextInt(80);
    store.prices.put(
        day.date(),
        new DayAheadPrices(
            "EUR",
            new Series(
                day.start(), Examples.block(96, dear, dear + 8, 200).map(price -> 80 + price)),
            ""));
    story.add("prices of " + day.date() + " dear from " + dear);
  }

  private void load(LocalDay day) {
    int peak = random.nextInt(80);
    boolean forgotten = random.nextInt(4) == 0;
    store.loads.compute(
        day.date(),
        (date, old) ->
            forgotten
                ? null
                : new LoadOutlook(
                    new GridForecast(
                        Examples.block(96, peak, peak + 4, 10).map(kw -> 8 + kw),
                        SlotValues.constant(96, 1)),
                    SlotValues.constant(96, 8),
                    Peaks.UNKNOWN,
                    true));
    story.add("load of " + day.date() + (forgotten ? " forgotten" : " high from " + peak));
  }

  private void settings() {
    store.confidence = List.of(0.5, 0.9, 0.99).get(random.nextInt(3));
    store.controlPercent = random.nextInt(4) == 0 ? 25 : 0;
    story.add("confidence " + store.confidence + ", control " + store.controlPercent);
  }

  /** Two homes draw 4 kW, so a limit of 3.5 cannot be held all day. */
  private void station() {
    store.stationLimitKw = Arrays.asList(null, 3.5, 100.0).get(random.nextInt(3));
    store.behindStation.clear();
    random.ints(2, 0, HOMES).forEach(home -> store.behindStation.add("home-" + home));
    story.add("station of " + store.behindStation + " at " + store.stationLimitKw);
  }

  private void stopOrResume() {
    boolean stops = !store.stopped;
    story.add(stops ? "stop" : "resume");
    if (stops) {
      loop.stop(store, "test");
    }
    // Most stops are short, or little else would be tried.
    if (!stops || random.nextBoolean()) {
      story.add("resumed");
      loop.resume(store, "test");
    }
  }

  private void comeOrGo() {
    String asset = "home-" + random.nextInt(HOMES);
    if (!store.gateways.away.remove(asset)) {
      store.gateways.away.add(asset);
    }
    if (random.nextInt(4) == 0) {
      loop.release(store, asset);
      story.add("released " + asset);
    }
    story.add("away: " + store.gateways.away);
  }

  private void offer(LocalDay day, int home) {
    String asset = "home-" + home;
    Offer example =
        stores && home > 0
            ? Examples.offer(
                asset,
                day,
                Examples.store(
                    day, home % 2 == 0 ? Examples.BLOCK : Examples.ANY_POWER, Examples.ANY_POWER),
                2)
            : Examples.offer(asset, day);
    store.gateways.assets.add(asset);
    store.ledger.take(
        new Offer(
            day,
            clock.instant(),
            example.risk(),
            example.recoverySlots(),
            example.maxActivations(),
            example.flexibility(),
            example.detail()));
    story.add("offer " + day.date() + " " + asset);
  }

  private Agenda.Item item(String id, LocalDay day) {
    int from = random.nextInt(day.slots() - 8);
    int until = from + random.nextInt(1, 9);
    Request request =
        switch (random.nextInt(5)) {
          case 0, 1 ->
              new Request.Follow(
                  Examples.block(96, from, until, List.of(-1, -2, -6, 1).get(random.nextInt(4))),
                  0,
                  false);
          case 2 ->
              new Request.Follow(Examples.block(96, from, until, -random.nextInt(1, 6)), 0, true);
          case 3 -> {
            double kw = random.nextInt(2, 8);
            yield new Request.Limit(
                SlotValues.generate(96, t -> t >= from && t < until ? kw : Double.NaN));
          }
          default -> new Request.Peak(Examples.block(96, from, until, 20), 17);
        };
    return new Agenda.Item(id, random.nextInt(3), request);
  }

  private static String describe(LocalDay day, Agenda.Item item) {
    SlotValues wantedKw = item.request().wantedKw(SlotValues.constant(96, 8));
    return day.date()
        + " "
        + item.id()
        + " "
        + item.request().kind()
        + " "
        + IntStream.range(0, 96)
            .filter(t -> wantedKw.get(t) != 0)
            .mapToObj(t -> t + ":" + wantedKw.get(t))
            .toList();
  }

  private void attempt(String what, Runnable action) {
    try {
      action.run();
      story.add(what);
    } catch (ConflictException | BadInputException refused) {
      story.add(what + ", refused: " + refused.getMessage());
    }
  }

  private void restart() {
    loop = new Reconciler(store, SETUP, clock, change -> changes++);
  }
}
