package io.flexpool.simulator.demo;

import io.flexpool.agent.Agent;
import io.flexpool.agent.Phase;
import io.flexpool.agent.gateway.Gateway;
import io.flexpool.input.Text;
import io.flexpool.json.JsonObject;
import io.flexpool.message.Forecast;
import io.flexpool.series.SlotValues;
import io.flexpool.simulator.house.House;
import io.flexpool.simulator.scenario.Scenario;
import io.flexpool.simulator.scenario.World;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Slots;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Steps simulated time through the days. Time stands still while an offer, a plan or feedback is on
 * its way. It does not wait for the day's revisions.
 */
final class DemoRun {

  private static final int PROGRESS_SLOTS = 3 * Slots.PER_HOUR;

  private final World world;
  private final Scenario scenario;
  private final List<Member> members;
  private final List<Gateway> gateways;
  private final Aggregator aggregator;
  private final @Nullable GridOperator grid;
  private final @Nullable GridMeters meters;
  private final PrintWriter progress;
  private final Duration pausePerStep;

  DemoRun(
      World world,
      List<Member> members,
      List<Gateway> gateways,
      Aggregator aggregator,
      @Nullable GridOperator grid,
      @Nullable GridMeters meters,
      PrintWriter progress,
      Duration pausePerStep) {
    this.world = world;
    this.scenario = world.scenario();
    this.members = members;
    this.gateways = gateways;
    this.aggregator = aggregator;
    this.grid = grid;
    this.meters = meters;
    this.progress = progress;
    this.pausePerStep = pausePerStep;
  }

  /** When the buildings join the pool: on the eve of the first day. */
  static Instant joinTime(Scenario scenario) {
    return scenario.day(-1).at(Scenario.FORECAST_TIME);
  }

  void run(Consumer<DayResult> finished) throws IOException, InterruptedException {
    Waiting.until("the gateways to connect", this::gatewaysAreFlushed);
    runDay(-1, joinTime(scenario));
    for (int index = 0; index < scenario.days(); index++) {
      LocalDay day = scenario.day(index);
      DayMeter meter = runDay(index, day.start());
      awaitReports(day, day.slots());
      DayResult result =
          new DayResult(
              day,
              aggregator.plan(day),
              aggregator.delivery(day),
              meter.result(world.loadKw(index, meter.twinsKw()), scenario.productionKw(index)));
      say(
          day.end(),
          "gave %s kWh against the twins, where %s were firm"
              .formatted(Text.fixed(result.netEffectKwh(), 1), Text.fixed(result.firmKwh(), 1)));
      if (grid != null) {
        say(day.end(), grid.settle(day, meter.twinsKw(), meter.effectKw()));
      }
      finished.accept(result);
    }
  }

  private DayMeter runDay(int index, Instant from) throws IOException, InterruptedException {
    LocalDay day = scenario.day(index);
    DayMeter meter = new DayMeter(day);
    boolean hasNext = index + 1 < scenario.days();
    for (Instant now = from; now.isBefore(day.end()); now = now.plus(House.STEP)) {
      if (hasNext && now.equals(day.at(Scenario.FORECAST_TIME))) {
        collectOffers(index + 1, now);
      }
      if (hasNext && now.equals(day.at(Scenario.GATE_TIME))) {
        awaitSetpoints(scenario.day(index + 1), now);
      }
      for (Member member : members) {
        member.step();
        meter.add(now, member);
      }
      Instant next = now.plus(House.STEP);
      if (meters != null || Slots.floor(next).equals(next)) {
        aggregator.setClock(next);
      }
      if (meters != null) {
        meters.read(now, gateways);
      }
      gateways.forEach(Gateway::cycle);
      Waiting.until("the broker", this::gatewaysAreFlushed);
      if (grid != null && index >= 0 && next.equals(day.at(GridOperator.Congestion.UNTIL))) {
        // The report to the operator is due two minutes later.
        awaitReports(day, Slots.index(day.start(), next));
      }
      if (index >= 0
          && now.equals(Slots.floor(now))
          && Slots.index(day.start(), now) % PROGRESS_SLOTS == 0) {
        showPower(now);
      }
      Thread.sleep(pausePerStep.toMillis());
    }
    return meter;
  }

  private void collectOffers(int index, Instant now) throws IOException, InterruptedException {
    LocalDay day = scenario.day(index);
    aggregator.publish(day, world.forecast(world.homes().get(0), day));
    Waiting.until(
        "the forecast",
        () ->
            gateways.stream()
                .allMatch(
                    gateway ->
                        Optional.ofNullable(gateway.ask(Agent::state).forecast())
                            .map(Forecast::day)
                            .equals(Optional.of(day))));
    long offering =
        gateways.stream().filter(gateway -> gateway.ask(Agent::phase) == Phase.OFFERING).count();
    Waiting.until(
        "the offers",
        () -> gatewaysAreFlushed() && aggregator.state(day).integer("offers") >= offering);
    if (meters != null) {
      meters.awaitForecasts(day);
    } else if (grid == null) {
      aggregator.request(day, scenario.request(index));
    }
    String others =
        offering < gateways.size()
            ? "; the others are still learning, or too near their comfort limits"
            : "";
    say(
        now,
        "%s of %s buildings have offered for %s%s"
            .formatted(offering, gateways.size(), day.date(), others));
  }

  private SlotValues expectedKw(LocalDay day) {
    double[] sumKw = new double[day.slots()];
    for (int i = 0; i < members.size(); i++) {
      SlotValues kw =
          gateways
              .get(i)
              .ask(Agent::lastOffer)
              .filter(offer -> offer.day().equals(day))
              .map(offer -> offer.flexibility().baselineKw())
              .orElse(members.get(i).lastDayKw(day));
      Arrays.setAll(sumKw, t -> sumKw[t] + kw.get(t));
    }
    return SlotValues.of(sumKw);
  }

  private void awaitSetpoints(LocalDay day, Instant now) throws IOException, InterruptedException {
    if (grid != null) {
      say(now, grid.ask(GridOperator.Congestion.of(day, expectedKw(day)), now));
    }
    Waiting.until(
        "the plan", Duration.ofMillis(100), () -> aggregator.state(day).has("plan_revision"));
    JsonObject plan = aggregator.plan(day);
    Set<String> activated =
        Set.copyOf(plan.list("activations", activation -> activation.text("asset")));
    // Revisions follow the service's clock, so those of this plan are at least the present time.
    Waiting.until(
        "the setpoints",
        () ->
            gateways.stream()
                .map(gateway -> gateway.ask(Agent::status))
                .allMatch(
                    status ->
                        !activated.contains(status.asset())
                            || status.revision() >= now.toEpochMilli()));
    gateways.forEach(Gateway::flush);
    say(
        now,
        "planned %s: %s buildings will be steered, and %s kWh are firm"
            .formatted(
                day.date(), activated.size(), Text.fixed(plan.values("firm_kw").absoluteKwh(), 1)));
  }

  private void awaitReports(LocalDay day, int slots) throws IOException, InterruptedException {
    Waiting.until(
        "the day's reports",
        Duration.ofMillis(500),
        () -> aggregator.delivery(day).integer("reports") >= members.size() * slots);
  }

  private void showPower(Instant now) {
    double steeredKw = members.stream().mapToDouble(member -> member.home().powerKw()).sum();
    double unsteeredKw = members.stream().mapToDouble(member -> member.twin().powerKw()).sum();
    say(
        now,
        String.format(
            Locale.ROOT,
            "heat pumps draw %5.1f kW (%+.1f against unsteered twins)",
            steeredKw,
            Math.round(10 * (steeredKw - unsteeredKw)) / 10.0));
  }

  private boolean gatewaysAreFlushed() {
    return gateways.stream().allMatch(Gateway::flush);
  }

  private void say(Instant time, String text) {
    progress.println(
        LocalDateTime.ofInstant(time, scenario.firstDay().zone()).toString().replace('T', ' ')
            + "  "
            + text);
  }
}
