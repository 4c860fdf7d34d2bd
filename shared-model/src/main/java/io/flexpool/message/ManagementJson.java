package io.flexpool.message;

import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import java.util.Optional;

/** The wire format of what manages a gateway from afar. */
final class ManagementJson {
  private ManagementJson() {}

  static Management read(JsonObject json) {
    return new Management(
        json.text("asset"),
        json.whole("revision"),
        Messages.optional(
            json,
            "terms",
            terms ->
                new Management.TermsChange(
                    terms.whole("id"), HomeTerms.read(terms.object("wanted")))),
        json.has("diagnosis") ? json.whole("diagnosis") : 0,
        json.has("login") ? json.whole("login") : 0);
  }

  static JsonBuilder write(Management management) {
    JsonBuilder json =
        new JsonBuilder()
            .put("asset", management.asset())
            .put("revision", management.revision())
            .put("diagnosis", management.diagnosis())
            .put("login", management.login());
    Management.TermsChange terms = management.terms();
    return terms == null
        ? json
        : json.put(
            "terms", new JsonBuilder().put("id", terms.id()).put("wanted", terms.wanted().write()));
  }

  static Diagnosis readDiagnosis(JsonObject json) {
    return new Diagnosis(
        json.text("asset"),
        json.whole("id"),
        json.instant("made_at"),
        json.list(
            "findings",
            each ->
                new Diagnosis.Finding(each.text("subject"), each.flag("ok"), each.text("detail"))),
        json.list("events", Diagnosis.Event::read));
  }

  static JsonBuilder writeDiagnosis(Diagnosis diagnosis) {
    return new JsonBuilder()
        .put("asset", diagnosis.asset())
        .put("id", diagnosis.id())
        .put("made_at", diagnosis.madeAt())
        .put(
            "findings",
            diagnosis.findings(),
            each ->
                new JsonBuilder()
                    .put("subject", each.subject())
                    .put("ok", each.ok())
                    .put("detail", each.detail()))
        .put("events", diagnosis.events(), Diagnosis.Event::write);
  }

  static StatusDetails readDetails(JsonObject json) {
    return new StatusDetails(
        json.has("opted_out_until") ? json.instant("opted_out_until") : null,
        json.whole("revision"),
        Messages.optional(json, "terms", TermsStatus::read),
        json.has("has_page") && json.flag("has_page"),
        Messages.optional(
            json,
            "login",
            login ->
                new LoginStatus(
                    login.whole("in_use"), login.whole("next"), login.text("next_hash"))));
  }

  static JsonBuilder writeDetails(StatusDetails details) {
    JsonBuilder json =
        new JsonBuilder().put("revision", details.revision()).put("has_page", details.hasPage());
    Optional.ofNullable(details.optedOutUntil())
        .ifPresent(until -> json.put("opted_out_until", until));
    Optional.ofNullable(details.terms()).ifPresent(terms -> json.put("terms", terms.write()));
    Optional.ofNullable(details.login())
        .ifPresent(
            login ->
                json.put(
                    "login",
                    new JsonBuilder()
                        .put("in_use", login.inUse())
                        .put("next", login.next())
                        .put("next_hash", login.nextHash())));
    return json;
  }
}
