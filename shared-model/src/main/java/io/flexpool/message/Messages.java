package io.flexpool.message;

import io.flexpool.flexibility.Envelope;
import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Shift;
import io.flexpool.input.BadInputException;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.series.SlotValues;
import io.flexpool.series.Weather;
import io.flexpool.time.LocalDay;
import io.flexpool.time.Times;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The wire format of each message. docs/messages.md describes it for other implementers. */
public final class Messages {
  public static final Codec<Offer> OFFER = new Codec<>(Messages::readOffer, Messages::writeOffer);
  public static final Codec<Forecast> FORECAST =
      new Codec<>(Messages::readForecast, Messages::writeForecast);
  public static final Codec<Setpoints> SETPOINTS =
      new Codec<>(Messages::readSetpoints, Messages::writeSetpoints);
  public static final Codec<Report> REPORT =
      new Codec<>(Messages::readReport, Messages::writeReport);
  public static final Codec<Status> STATUS =
      new Codec<>(Messages::readStatus, Messages::writeStatus);

  public static final Codec<Receipt> RECEIPT =
      new Codec<>(
          json -> new Receipt(json.text("sha256")),
          receipt -> new JsonBuilder().put("sha256", receipt.sha256()));

  public static final Codec<Feedback> FEEDBACK =
      new Codec<>(Messages::readFeedback, Messages::writeFeedback);

  public static final Codec<Management> MANAGEMENT =
      new Codec<>(ManagementJson::read, ManagementJson::write);

  public static final Codec<Diagnosis> DIAGNOSIS =
      new Codec<>(ManagementJson::readDiagnosis, ManagementJson::writeDiagnosis);

  private Messages() {}

  private static Offer readOffer(JsonObject json) {
    LocalDay day = readDay(json);
    return new Offer(
        day,
        json.instant("issued_at"),
        json.number("risk"),
        json.integer("recovery_slots"),
        json.has("max_activations") ? json.integer("max_activations") : 1,
        new Flexibility(
            json.text("asset"),
            json.values("baseline_kw").requireSize("baseline_kw", day.slots()),
            json.list("envelopes", envelope -> readEnvelope(envelope, day.slots())),
            json.has("shifts") ? json.list("shifts", Messages::readShift) : List.of(),
            optional(json, "store", StoreJson::read)),
        optional(json, "baseline", StoreJson::readDetail));
  }

  static <T> @Nullable T optional(JsonObject json, String name, Function<JsonObject, T> reader) {
    if (!json.has(name)) {
      return null;
    }
    JsonObject part = json.object(name);
    return BadInputException.locating(name, () -> reader.apply(part));
  }

  private static JsonBuilder writeOffer(Offer offer) {
    JsonBuilder json =
        new JsonBuilder()
            .put("asset", offer.asset())
            .putAll(writeDay(offer.day()))
            .put("issued_at", offer.issuedAt())
            .put("risk", offer.risk())
            .put("recovery_slots", offer.recoverySlots())
            .put("max_activations", offer.maxActivations())
            .put("baseline_kw", offer.flexibility().baselineKw())
            .put("envelopes", offer.flexibility().envelopes(), Messages::writeEnvelope)
            .put("shifts", offer.flexibility().shifts(), Messages::writeShift);
    Optional.ofNullable(offer.detail())
        .ifPresent(detail -> json.put("baseline", StoreJson.writeDetail(detail)));
    Optional.ofNullable(offer.flexibility().store())
        .ifPresent(store -> json.put("store", StoreJson.write(store)));
    return json;
  }

  private static Shift readShift(JsonObject json) {
    return new Shift(
        json.integer("lead_slots"),
        json.number("lead_share"),
        json.integer("duration_slots"),
        json.integer("rebound_slots"),
        json.number("rebound_share"),
        json.values("kw"));
  }

  private static JsonBuilder writeShift(Shift shift) {
    return new JsonBuilder()
        .put("lead_slots", shift.leadSlots())
        .put("lead_share", shift.leadShare())
        .put("duration_slots", shift.durationSlots())
        .put("rebound_slots", shift.reboundSlots())
        .put("rebound_share", shift.reboundShare())
        .put("kw", shift.kw());
  }

  private static Envelope readEnvelope(JsonObject json, int slots) {
    return new Envelope(
        json.integer("duration_slots"),
        json.values("down_kw").requireSize("down_kw", slots),
        json.values("up_kw"));
  }

  public static JsonBuilder writeEnvelope(Envelope envelope) {
    return new JsonBuilder()
        .put("duration_slots", envelope.durationSlots())
        .put("down_kw", envelope.downKw())
        .put("up_kw", envelope.upKw());
  }

  private static Forecast readForecast(JsonObject json) {
    return new Forecast(
        readDay(json), json.instant("issued_at"), json.instant("gate"), readWeather(json));
  }

  private static JsonBuilder writeForecast(Forecast forecast) {
    return writeDay(forecast.day())
        .put("issued_at", forecast.issuedAt())
        .put("gate", forecast.gate())
        .putAll(writeWeather(forecast.weather()));
  }

  public static Weather readWeather(JsonObject json) {
    return new Weather(json.instant("start"), json.values("outdoor_c"), json.values("ghi_w_m2"));
  }

  public static JsonBuilder writeWeather(Weather weather) {
    return new JsonBuilder()
        .put("start", weather.start())
        .put("outdoor_c", weather.outdoorC())
        .put("ghi_w_m2", weather.ghiWPerM2());
  }

  private static Setpoints readSetpoints(JsonObject json) {
    return new Setpoints(
        json.text("asset"),
        json.whole("revision"),
        json.instant("issued_at"),
        json.list("activations", Messages::readActivation),
        json.has("stopped") && json.flag("stopped"));
  }

  private static JsonBuilder writeSetpoints(Setpoints setpoints) {
    JsonBuilder json =
        new JsonBuilder()
            .put("asset", setpoints.asset())
            .put("revision", setpoints.revision())
            .put("issued_at", setpoints.issuedAt())
            .put("activations", setpoints.activations(), Messages::writeActivation);
    return setpoints.stopped() ? json.put("stopped", true) : json;
  }

  private static Activation readActivation(JsonObject json) {
    return new Activation(
        json.instant("start"),
        json.values("offsets_kw"),
        json.values("baseline_kw"),
        json.has("steering") ? json.values("steering") : SlotValues.of());
  }

  private static JsonBuilder writeActivation(Activation activation) {
    JsonBuilder json =
        new JsonBuilder()
            .put("start", activation.start())
            .put("offsets_kw", activation.offsetsKw())
            .put("baseline_kw", activation.baselineKw());
    return activation.isCourse() ? json.put("steering", activation.steering()) : json;
  }

  private static Feedback readFeedback(JsonObject json) {
    return new Feedback(
        json.has("station") ? json.text("station") : null,
        json.instant("issued_at"),
        json.instant("until"),
        json.number("level"));
  }

  private static JsonBuilder writeFeedback(Feedback feedback) {
    JsonBuilder json =
        new JsonBuilder()
            .put("issued_at", feedback.issuedAt())
            .put("until", feedback.until())
            .put("level", feedback.level());
    String station = feedback.station();
    return station == null ? json : json.put("station", station);
  }

  private static Report readReport(JsonObject json) {
    return new Report(json.text("asset"), json.list("slots", Messages::readSlot));
  }

  private static JsonBuilder writeReport(Report report) {
    return new JsonBuilder()
        .put("asset", report.asset())
        .put("slots", report.slots(), Messages::writeSlot);
  }

  public static SlotReport readSlot(JsonObject json) {
    return new SlotReport(
        json.instant("start"),
        json.numberOr("power_kw", Double.NaN),
        json.number("offset_kw"),
        json.numberOr("minutes_outside_comfort", Double.NaN),
        json.has("stop_reason") ? json.text("stop_reason") : null,
        json.numberOr("hot_water_kw", Double.NaN),
        optional(
            json,
            "grid_limit",
            limit ->
                new GridLimit(limit.instant("from"), limit.instant("until"), limit.number("kw"))),
        json.numberOr("feedback_minutes", 0));
  }

  public static JsonBuilder writeSlot(SlotReport slot) {
    JsonBuilder json =
        new JsonBuilder()
            .put("start", slot.start())
            .put("power_kw", slot.powerKw())
            .put("offset_kw", slot.offsetKw())
            .put("minutes_outside_comfort", slot.minutesOutsideComfort());
    if (!Double.isNaN(slot.hotWaterKw())) {
      json.put("hot_water_kw", slot.hotWaterKw());
    }
    if (slot.feedbackMinutes() > 0) {
      json.put("feedback_minutes", slot.feedbackMinutes());
    }
    GridLimit limit = slot.gridLimit();
    if (limit != null) {
      json.put(
          "grid_limit",
          new JsonBuilder()
              .put("from", limit.from())
              .put("until", limit.until())
              .put("kw", limit.kw()));
    }
    String reason = slot.stopReason();
    return reason == null ? json : json.put("stop_reason", reason);
  }

  private static Status readStatus(JsonObject json) {
    return new Status(
        json.text("asset"),
        json.flag("online"),
        json.text("phase"),
        json.whole("revision"),
        json.has("opted_out") && json.flag("opted_out"),
        json.has("days_left") ? json.integer("days_left") : 0,
        textOrEmpty(json, "note"),
        textOrEmpty(json, "health"),
        new Equipment(
            textOrEmpty(json, "agent_version"),
            textOrEmpty(json, "profile"),
            textOrEmpty(json, "drive")),
        optional(json, "management", ManagementJson::readDetails));
  }

  private static String textOrEmpty(JsonObject json, String name) {
    return json.has(name) ? json.text(name) : "";
  }

  private static JsonBuilder writeStatus(Status status) {
    JsonBuilder json =
        new JsonBuilder()
            .put("asset", status.asset())
            .put("online", status.online())
            .put("phase", status.phase())
            .put("revision", status.revision())
            .put("opted_out", status.optedOut())
            .put("days_left", status.daysLeft())
            .put("note", status.note());
    Optional.ofNullable(status.details())
        .ifPresent(details -> json.put("management", ManagementJson.writeDetails(details)));
    Equipment equipment = status.equipment();
    return status.health().isEmpty() && equipment.equals(Equipment.UNKNOWN)
        ? json
        : json.put("health", status.health())
            .put("agent_version", equipment.version())
            .put("profile", equipment.profile())
            .put("drive", equipment.drive());
  }

  private static LocalDay readDay(JsonObject json) {
    return new LocalDay(Times.date("day", json.text("day")), Times.zone("zone", json.text("zone")));
  }

  private static JsonBuilder writeDay(LocalDay day) {
    return new JsonBuilder().put("day", day.date().toString()).put("zone", day.zone().getId());
  }
}
