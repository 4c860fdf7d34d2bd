package io.flexpool.agent.cli;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.history.History;
import io.flexpool.agent.history.HistoryFile;
import io.flexpool.agent.learning.BaselineModel;
import io.flexpool.agent.learning.Responses;
import io.flexpool.agent.learning.StorageModel;
import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.agent.offering.Offering;
import io.flexpool.agent.offering.Trust;
import io.flexpool.cli.Commands;
import io.flexpool.cli.FileOptions;
import io.flexpool.flexibility.Envelope;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.message.Messages;
import io.flexpool.message.Offer;
import io.flexpool.series.SeriesFile;
import io.flexpool.series.Weather;
import io.flexpool.table.FileContent;
import io.flexpool.time.LocalDay;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code flexpool agent envelope}: a day's offer from files, without a broker or a device. */
@Command(
    name = "envelope",
    description = "Learn a building from its history and print its envelope for a day.",
    sortOptions = false)
final class EnvelopeCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--history",
      required = true,
      paramLabel = "FILE",
      description = "CSV of time,indoor_c,outdoor_c,ghi_w_m2,power_kw,offset_kw.")
  Path historyFile;

  @Option(
      names = "--forecast",
      required = true,
      paramLabel = "FILE",
      description = "CSV of time,outdoor_c,ghi_w_m2, reaching past the day's end.")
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
      description = "The comfort band in degrees Celsius (default: ${DEFAULT-VALUE}).")
  String comfort = "19:24";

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
    ComfortBand band = BadInputException.locating("--comfort", () -> ComfortBand.parse(comfort));
    Building building =
        BadInputException.locating("--max-power-kw", () -> new Building(band, maxPowerKw));
    OfferTerms terms =
        new OfferTerms(
            Offer.requireRisk("--risk", risk), List.of(OfferTerms.slotsOf("--hours", hours)));
    Offering offering =
        new Offering(Checks.id("--asset", asset), building, terms, Double.POSITIVE_INFINITY, 0);
    LocalDay day = new LocalDay(date, zone);

    History history = HistoryFile.read(historyFile, files.in(zone, date), building, day.start());
    Weather weather =
        Weather.of(
            new SeriesFile(FileContent.read(forecastFile), files.in(zone, date).withoutStamps()));
    StorageModel model =
        StorageModel.learn(history, building, zone, false).orElseThrow(() -> tooShort(history));
    // Issued at the day's start, so that the same files always give the same output.
    Offer offer =
        BadInputException.locating(
            Text.printable(forecastFile.toString()),
            () ->
                offering.offer(
                    model,
                    Trust.FULL,
                    Offering.baselineFor(model, weather, day),
                    day,
                    day.start(),
                    0));

    Envelope envelope = offer.flexibility().envelopes().get(0);
    warn(building, model.responses(), weather.window(day.end(), envelope.durationSlots()));
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(Messages.OFFER.write(offer).putAll(Messages.writeEnvelope(envelope)));
    } else {
      print(out, offer, envelope, model.responses());
    }
    return Commands.DONE;
  }

  private BadInputException tooShort(History history) {
    String reason =
        "the %s slots before %s are not enough to learn from; it takes %s"
            .formatted(history.size(), date, BaselineModel.NEEDS);
    return new BadInputException(Fault.MISSING_DATA, reason)
        .in(Text.printable(historyFile.toString()));
  }

  private void warn(Building building, Responses responses, Weather pastMidnight) {
    PrintWriter err = spec.commandLine().getErr();
    if (responses.samplesMissing(building) > 0) {
      err.println(
          "note: the history has %s usable test offsets down and %s up; a direction with fewer than %s offers nothing"
              .formatted(responses.down().size(), responses.up().size(), Responses.MIN_SAMPLES));
    }
    if (Double.isNaN(pastMidnight.outdoorC().max() + pastMidnight.ghiWPerM2().max())) {
      err.println(
          "note: the forecast does not reach far enough past midnight; late starts offer nothing");
    }
  }

  private void print(PrintWriter out, Offer offer, Envelope envelope, Responses responses) {
    out.printf(
        Locale.ROOT,
        "Offsets for %s h on %s at risk %s, from %d responses down and %d up.%n%n",
        Text.number(hours),
        date,
        Text.number(risk),
        responses.down().size(),
        responses.up().size());
    out.println("slot  start  baseline kW  down kW    up kW");
    for (int t = 0; t < offer.day().slots(); t++) {
      out.printf(
          Locale.ROOT,
          "%4d  %s  %11.3f  %7.3f  %7.3f%n",
          t,
          LocalTime.ofInstant(offer.day().slotStart(t), zone),
          offer.flexibility().baselineKw().get(t),
          envelope.downKw().get(t),
          envelope.upKw().get(t));
    }
  }
}
