package io.flexpool.agent.household;

import io.flexpool.agent.Health;
import io.flexpool.agent.control.StopReason;
import io.flexpool.agent.internal.state.AgreedTerms;
import io.flexpool.agent.internal.state.PendingBreak;
import io.flexpool.json.JsonBuilder;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The household's page. It needs no script. */
final class Page {
  private final Language language;
  private final StringBuilder html = new StringBuilder();

  private Page(Language language, @Nullable String complaint) {
    this.language = language;
    if (complaint != null) {
      html.append("<p class='alert' role='alert'>").append(language.say(complaint)).append("</p>");
    }
  }

  /** {@code complaint} is the key of what was wrong with the last request, if anything. */
  static String login(Language language, @Nullable String complaint) {
    Page page = new Page(language, complaint);
    page.html
        .append("<section><form method='post' action='/login'><label for='code'>")
        .append(language.say("login.code"))
        .append(
            "</label><input id='code' name='code' type='password' autocomplete='current-password'"
                + " required>");
    page.button("login.open");
    page.html.append("</section>");
    return page.whole();
  }

  /** Each form carries the {@code token}. */
  static String overview(
      Overview view, Language language, String token, @Nullable String complaint) {
    Page page = new Page(language, complaint);
    Optional<AgreedTerms> terms = Optional.ofNullable(view.terms());
    terms.ifPresent(own -> page.html.append(ComfortPart.proposal(own, language, token)));
    page.now(view);
    page.today(view);
    page.pause(view, token);
    terms.ifPresent(own -> page.html.append(ComfortPart.inForce(own, language, token)));
    page.open("shifted");
    page.figures(
        "shifted.today",
        language.number(view.shiftedTodayKwh()) + " kWh",
        "shifted.month",
        language.number(view.shiftedMonthKwh()) + " kWh");
    page.paragraph("shifted.meaning");
    page.html.append("</section>");
    return page.whole();
  }

  private void now(Overview view) {
    String activity = "now." + JsonBuilder.label(view.activity());
    html.append("<section id='now'>");
    element("h2", language.say(activity));
    boolean timed =
        view.activity() == Overview.Activity.PAUSED && view.optedOutUntil().isAfter(view.now());
    if (timed) {
      pausedUntil(view);
    } else if (view.activity() == Overview.Activity.GRID_LIMITED && view.gridLimitKw() > 0) {
      paragraph("now.dimmed.why", language.number(view.gridLimitKw()));
    } else {
      paragraph(activity + ".why");
    }

    StopReason stop = view.lastStop();
    if (stop == StopReason.COMFORT || stop == StopReason.OCCUPANT) {
      paragraph("stop." + JsonBuilder.label(stop));
    }
    if (view.health() != Health.OK && view.activity() != Overview.Activity.GRID_LIMITED) {
      html.append("<p class='alert'>")
          .append(language.say("health." + JsonBuilder.label(view.health())))
          .append("</p>");
    }
    figures(
        "now.room",
        language.number(view.indoorC()) + " °C",
        "now.power",
        language.number(view.powerKw()) + " kW");
    html.append("</section>");
  }

  private void pausedUntil(Overview view) {
    PendingBreak pending = view.pendingBreak();
    LocalDate lastDay = pending == null ? null : pending.lastDay();
    if (lastDay != null) {
      paragraph("pause.through", language.date(lastDay));
    } else if (pending != null && pending.certainUntil().isBefore(view.optedOutUntil())) {
      paragraph("pause.only_today");
    } else {
      ZoneId zone = view.day().zone();
      paragraph(
          "pause.until",
          language.date(LocalDate.ofInstant(view.optedOutUntil().minusNanos(1), zone)),
          language.time(view.optedOutUntil(), zone).replace("00:00", "24:00")
              + (view.knowsZone() ? "" : " UTC"));
    }
  }

  private void today(Overview view) {
    open("today");
    if (!view.knowsZone()) {
      paragraph("today.unknown");
      html.append("</section>");
      return;
    }
    html.append(Chart.svg(view, language));
    if (view.periods().isEmpty()) {
      paragraph("today.nothing");
    } else {
      html.append("<ul class='plan'>");
      for (Overview.Period period : view.periods()) {
        String way = JsonBuilder.label(period.change());
        html.append("<li class='")
            .append(way)
            .append("'>")
            .append(
                language.say(
                    "today." + way,
                    language.time(period.start(), view.day().zone()),
                    language.time(period.end(), view.day().zone())))
            .append("</li>");
      }
      html.append("</ul>");
    }
    html.append("</section>");
  }

  private void pause(Overview view, String token) {
    open("pause");
    paragraph("pause.meaning");
    boolean paused = view.optedOutUntil().isAfter(view.now());
    form(paused ? "/resume" : "/not-today", token, view);
    button(paused ? "pause.resume" : "pause.today");

    LocalDate today = view.firstAwayDay();
    form("/away", token, view);
    html.append("<label for='until'>")
        .append(language.say("pause.away"))
        .append("</label><input id='until' name='until' type='date' required min='")
        .append(today)
        .append("' max='")
        .append(today.plusDays(HouseholdServer.MAX_AWAY_DAYS))
        .append("'>");
    button("pause.save");
    html.append("</section>");
  }

  private void open(String section) {
    html.append("<section id='").append(section).append("'>");
    element("h2", language.say(section));
  }

  private void figures(String key, String value, String otherKey, String otherValue) {
    element(
        "dl",
        "<div><dt>%s</dt><dd>%s</dd></div><div><dt>%s</dt><dd>%s</dd></div>"
            .formatted(language.say(key), value, language.say(otherKey), otherValue));
  }

  /** It says which break its page showed, since another phone may have changed that. */
  private void form(String action, String token, Overview view) {
    html.append("<form method='post' action='")
        .append(action)
        .append("'><input type='hidden' name='token' value='")
        .append(token)
        .append("'><input type='hidden' name='shown' value='")
        .append(view.optedOutUntil().getEpochSecond())
        .append("'>");
  }

  /** It ends the form. */
  private void button(String key) {
    element("button", language.say(key));
    html.append("</form>");
  }

  private void paragraph(String key, Object... values) {
    element("p", language.say(key, values));
  }

  private void element(String name, String content) {
    html.append('<').append(name).append('>').append(content).append("</").append(name).append('>');
  }

  private String whole() {
    return """
    <!doctype html>
    <html lang='%s'><head><meta charset='utf-8'><meta name='viewport' content='width=device-width,initial-scale=1'>
    <title>%s</title><link rel='stylesheet' href='/style.css'></head>
    <body><main><h1>%s</h1>%s</main>
    <nav><a href='/'>%s</a><a href='/?lang=en' lang='en'>English</a><a href='/?lang=de' lang='de'>Deutsch</a><a href='/?lang=fr' lang='fr'>Français</a></nav>
    </body></html>
    """
        .formatted(
            language.tag,
            language.say("title"),
            language.say("title"),
            html,
            language.say("refresh"));
  }
}
