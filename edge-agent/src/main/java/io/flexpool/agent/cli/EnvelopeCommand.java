package io.flexpool.agent.cli;

import io.flexpool.agent.AgentSettings;
import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.building.ComfortSchedule;
import io.flexpool.agent.device.Role;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.HistoryFile;
import io.flexpool.agent.history.SlotRecord;
import io.flexpool.agent.internal.home.HomeLearner;
import io.flexpool.agent.internal.learner.DayOffers;
import io.flexpool.agent.internal.learner.Learner;
import io.flexpool.agent.internal.learner.StoredModel;
import io.flexpool.agent.internal.season.Season;
import io.flexpool.agent.internal.season.SeasonWatch;
import io.flexpool.agent.learning.Response;
import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.cli.Commands;
import io.flexpool.cli.FileOptions;
import io.flexpool.flexibility.Envelope;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Forecast;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.reading.DataFile;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code flexpool agent envelope}: a day's offer from files, without a broker or a device. */
@Command(
    name = "envelope",
    description = "Learn a building from its history and print its offer for a day.",
    sortOptions = false)
final class EnvelopeCommand implements Callable<Integer> {
  private static final Duration TRIED_ON = Duration.ofDays(3);

  private static final String COOLING =
      "the history ends with the heat pump cooling, while only heating is steered";

  @Spec CommandSpec spec;

  @Option(
      names = "--history",
      arity = "1..*",
      required = true,
      paramLabel = "FILE",
      description =
          "CSV of time,indoor_c,outdoor_c,ghi_w_m2,power_kw,offset_kw. For a file for each sensor,"
              + " repeat it or name their folder.")
  List<Path> historyFiles;

  @Option(
      names = "--forecast",
      required = true,
      paramLabel = "FILE",
      description = "CSV of time,outdoor_c and, if known, ghi_w_m2, reaching past the day's end.")
  Path forecastFile;

  @Option(
      names = "--day",
      required = true,
      paramLabel = "DATE",
      description = "Such as 2026-01-22.")
  LocalDate date;

  @Option(
      names = "--zone",
      required = true,
      paramLabel = "ZONE",
      description = "Such as Europe/Zurich.")
  ZoneId zone;

  @Option(
      names = "--max-power-kw",
      required = true,
      paramLabel = "KW",
      description = "The most that the heat pump draws.")
  double maxPowerKw;

  @Option(
      names = "--comfort",
      paramLabel = "MIN:MAX",
      description = "The comfort band in degrees Celsius (default: 19:24).")
  @Nullable String comfort;

  @Option(
      names = "--comfort-distance",
      paramLabel = "K",
      description =
          "Also keep the room this close to what it does by itself; the band then defaults to"
              + " 14:28.")
  double distanceK = Double.NaN;

  @Option(
      names = "--drive",
      paramLabel = "ROLE",
      description = "power_setpoint (default), power_limit, temperature_offset or sg_ready.")
  Role drive = Role.POWER_SETPOINT;

  @Option(
      names = "--hours",
      paramLabel = "HOURS",
      description = "How long an activation lasts (default: ${DEFAULT-VALUE}).")
  double hours = 3;

  @Option(
      names = "--risk",
      paramLabel = "ALPHA",
      description =
          "Near 0 plans for the worst response seen, 1 for the mean (default: ${DEFAULT-VALUE}).")
  double risk = OfferTerms.DEFAULT.risk();

  @Option(
      names = "--asset",
      paramLabel = "ID",
      description = "The name in the offer (default: ${DEFAULT-VALUE}).")
  String asset = "building";

  @Mixin FileOptions files = new FileOptions();

  @Option(names = "--json", description = "Print an offer that 'flexpool plan' also reads.")
  boolean json;

  @Override
  public Integer call() {
    Building building = building();
    OfferTerms usual = OfferTerms.DEFAULT;
    OfferTerms terms =
        new OfferTerms(
            Offer.requireRisk("--risk", risk),
            List.of(OfferTerms.slotsOf("--hours", hours)),
            usual.shiftSlots(),
            usual.leadSlots(),
            usual.maxActivations(),
            true);
    Checks.id("--asset", asset);
    Supplier<Learner> learners =
        () ->
            new HomeLearner(
                asset, building, terms, AgentSettings.DEFAULT_REBOUND_SHARE, 0, StoredModel.NONE);
    LocalDay day = new LocalDay(date, zone);
    History history =
        files.read(
            historyFiles,
            files.in(zone, date),
            file -> HistoryFile.read(file, building, day.start()));
    Weather weather = weather(day);
    boolean knowsRoom = history.slots().stream().anyMatch(slot -> !Double.isNaN(slot.indoorC()));
    if (!knowsRoom) {
      assumeRoom(history, building.comfort());
    }
    addRecentBaselines(history, learners.get());
    Learner learner = learners.get();
    // Made at the day's start, so that the same files always give the same output.
    learner.learn(history, weather, zone, day.start());
    Season season = SeasonWatch.after(history.slots(), building).season();
    if (!learner.learned().knowsBaseline()) {
      throw tooShort(history, season);
    }
    DayOffers offers =
        learner.open(
            BadInputException.locating(
                Text.printable(forecastFile.toString()),
                () -> new Forecast(day, day.start(), day.start(), weather)),
            null);
    Offer full = offers.offer(day.start(), List.of());
    boolean heats = season == Season.HEATING && !Season.isTooWarm(weather, day);
    Offer offer =
        heats && knowsRoom ? full : full.with(full.flexibility().between(day.slots(), day.slots()));
    if (!heats) {
      spec.commandLine()
          .getErr()
          .println(
              "note: "
                  + (season == Season.COOLING ? COOLING : "the weather is too warm for heating")
                  + ", so no flexibility is offered");
    }
    Envelope envelope = offer.flexibility().envelopes().get(0);
    if (!knowsRoom) {
      spec.commandLine()
          .getErr()
          .println(
              "note: the history has no room temperature, so it gives a baseline and no"
                  + " flexibility");
    }
    warn(learner, weather.window(day.end(), envelope.durationSlots()));
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(
          Messages.OFFER
              .write(offer)
              .putAll(Messages.writeEnvelope(envelope))
              .put(
                  "trust",
                  new JsonBuilder()
                      .put("down", learner.learned().trust().down())
                      .put("up", learner.learned().trust().up())));
    } else {
      OfferTable.print(out, offer, knowsRoom ? learner.learned().stored().response() : null);
    }
    return Commands.DONE;
  }

  private Building building() {
    Checks.withinOrMissing("--comfort-distance", distanceK, 0, 20);
    Checks.require(
        drive != Role.POWER_SURPLUS,
        "--drive must be able to lower consumption, which power_surplus is not");
    String limits =
        Objects.requireNonNullElse(comfort, Double.isNaN(distanceK) ? "19:24" : "14:28");
    ComfortBand band = BadInputException.locating("--comfort", () -> ComfortBand.parse(limits));
    ComfortSchedule schedule =
        Double.isNaN(distanceK)
            ? ComfortSchedule.NONE
            : new ComfortSchedule(List.of(), distanceK, distanceK);
    Role up = drive == Role.POWER_LIMIT ? Role.TEMPERATURE_OFFSET : drive;
    return BadInputException.locating(
        "--max-power-kw",
        () ->
            new Building(
                Building.Kind.HOUSE,
                band,
                maxPowerKw,
                true,
                true,
                drive.actuator(-1, false),
                up.actuator(1, false),
                schedule));
  }

  private Weather weather(LocalDay day) {
    return Forecast.around(
        day,
        files.read(List.of(forecastFile), files.in(zone, date).withoutStamps(), DataFile::weather));
  }

  /** The learner needs a room. This one is in mid-band, and nothing is offered from it. */
  private static void assumeRoom(History history, ComfortBand band) {
    for (SlotRecord slot : List.copyOf(history.slots())) {
      history.add(
          new SlotRecord(
              slot.start(),
              band.minC() + band.widthK() / 2,
              slot.outdoorC(),
              slot.ghiWPerM2(),
              slot.powerKw(),
              slot.offsetKw(),
              slot.steered(),
              slot.expectedKw(),
              slot.hotWaterKw()));
    }
  }

  /** Trust is earned by forecasts, so the last days get those that an agent would have made. */
  private void addRecentBaselines(History history, Learner learner) {
    Instant from = history.end().orElse(Instant.EPOCH).minus(TRIED_ON);
    learner.learn(history, history.weather(), zone, from);
    for (SlotRecord slot : List.copyOf(history.slots())) {
      if (!slot.start().isBefore(from)) {
        history.add(slot.expecting(learner.learned().baselineKw().at(slot.start())));
      }
    }
  }

  private BadInputException tooShort(History history, Season season) {
    String reason =
        season == Season.COOLING
            ? COOLING + ", and it holds too little heating to learn from"
            : history.size() > 0
                    && history.slots().stream().allMatch(slot -> Double.isNaN(slot.outdoorC()))
                ? "there is no outdoor_c; add a weather file with another --history"
                : "the %s slots before %s are not enough to learn from; it takes %s"
                    .formatted(history.size(), date, HomeLearner.NEEDS);
    return new BadInputException(Fault.MISSING_DATA, reason)
        .in(
            Text.printable(
                historyFiles.stream().map(Path::toString).collect(Collectors.joining(", "))));
  }

  private void warn(Learner learner, Weather pastMidnight) {
    PrintWriter err = spec.commandLine().getErr();
    Response response = Objects.requireNonNull(learner.learned().stored().response());
    if (learner.learned().testDaysLeft() > 0) {
      err.println(
          "note: the history has %s usable test offsets down and %s up; the agent would test for about %s more days, and offer nothing until then"
              .formatted(
                  response.downSpells(), response.upSpells(), learner.learned().testDaysLeft()));
    }
    if (Double.isNaN(pastMidnight.outdoorC().max())) {
      err.println(
          "note: the forecast does not reach far enough past midnight; late starts offer nothing");
    }
  }
}
