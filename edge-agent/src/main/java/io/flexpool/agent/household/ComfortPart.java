package io.flexpool.agent.household;

import io.flexpool.agent.internal.state.AgreedTerms;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Text;
import io.flexpool.message.HomeTerms;
import io.flexpool.secret.Secrets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;

/** The part of the household's page that shows its terms, and the forms that change them. */
final class ComfortPart {
  private final Language language;
  private final AgreedTerms terms;
  private final String token;
  private final StringBuilder html = new StringBuilder();

  private ComfortPart(AgreedTerms terms, Language language, String token) {
    this.terms = terms;
    this.language = language;
    this.token = token;
  }

  /** Each form says by this which terms its page showed. */
  static String version(AgreedTerms terms) {
    return Secrets.digest(terms.write().toBytes()).substring(0, 16);
  }

  /** What the operator asks the household to agree to. It is empty if there is nothing. */
  static String proposal(AgreedTerms terms, Language language, String token) {
    HomeTerms proposed = terms.status().proposed();
    if (proposed == null) {
      return "";
    }
    ComfortPart part = new ComfortPart(terms, language, token);
    List<String> now = part.sentences(terms.inForce());
    List<String> asked = part.sentences(proposed);
    part.html
        .append("<section id='proposal'><h2>")
        .append(language.say("proposal"))
        .append("</h2>");
    part.paragraphs(List.of(language.say("proposal.meaning")));
    part.list("proposal.now", now.stream().filter(each -> !asked.contains(each)).toList());
    part.list("proposal.asked", asked.stream().filter(each -> !now.contains(each)).toList());
    part.form("/answer");
    part.html.append(
        "<button name='answer' value='agree'>%s</button><button name='answer' value='decline'>%s</button></form></section>"
            .formatted(language.say("proposal.agree"), language.say("proposal.decline")));
    return part.html.toString();
  }

  static String inForce(AgreedTerms terms, Language language, String token) {
    ComfortPart part = new ComfortPart(terms, language, token);
    part.html.append("<section id='comfort'><h2>").append(language.say("comfort")).append("</h2>");
    part.paragraphs(part.sentences(terms.inForce()));
    part.ownBand();
    part.paragraphs(List.of(language.say("comfort.change")));
    return part.html.append("</section>").toString();
  }

  /** The terms that a posted form of {@link #inForce} asks for. Empty if a band is no band. */
  static Optional<HomeTerms> chosen(HomeTerms old, Map<String, String> form) {
    ToDoubleFunction<String> number =
        name -> Double.parseDouble(form.getOrDefault(name, "").replace(',', '.'));
    try {
      List<HomeTerms.Period> periods = new ArrayList<>();
      for (HomeTerms.Period period : old.periods()) {
        int index = periods.size();
        periods.add(
            new HomeTerms.Period(
                period.from(),
                period.until(),
                number.applyAsDouble("min" + index),
                number.applyAsDouble("max" + index)));
      }
      return Optional.of(
          new HomeTerms(
              number.applyAsDouble("min"),
              number.applyAsDouble("max"),
              periods,
              old.belowK(),
              old.aboveK(),
              old.maxActivations(),
              old.maxFeedbackMinutes()));
    } catch (NumberFormatException | BadInputException noBand) {
      return Optional.empty();
    }
  }

  private void ownBand() {
    HomeTerms own = terms.inForce();
    HomeTerms agreed = terms.agreed();
    paragraphs(
        List.of(language.say("comfort.own", degrees(agreed.minC()), degrees(agreed.maxC()))));
    form("/band");
    band("", "", own.minC(), own.maxC(), agreed.minC(), agreed.maxC());
    for (int i = 0; i < own.periods().size(); i++) {
      HomeTerms.Period period = own.periods().get(i);
      HomeTerms.Period widest = agreed.periods().get(i);
      band(
          Integer.toString(i),
          period.from() + "–" + period.until() + ": ",
          period.minC(),
          period.maxC(),
          widest.minC(),
          widest.maxC());
    }
    html.append("<button>").append(language.say("comfort.save")).append("</button></form>");
  }

  private void band(
      String suffix, String times, double minC, double maxC, double lowestC, double highestC) {
    BiFunction<String, Double, String> field =
        (name, value) ->
            "<label>%s%s<input name='%s%s' type='number' step='any' required value='%s' min='%s' max='%s'></label>"
                .formatted(
                    times, language.say("comfort." + name), name, suffix, value, lowestC, highestC);
    html.append("<div class='pair'>")
        .append(field.apply("min", minC))
        .append(field.apply("max", maxC))
        .append("</div>");
  }

  private List<String> sentences(HomeTerms of) {
    List<String> all = new ArrayList<>();
    all.add(language.say("comfort.band", degrees(of.minC()), degrees(of.maxC())));
    of.periods()
        .forEach(
            period ->
                all.add(
                    language.say(
                        "comfort.period",
                        period.from(),
                        period.until(),
                        degrees(period.minC()),
                        degrees(period.maxC()))));
    if (Double.isFinite(of.belowK())) {
      all.add(language.say("comfort.below", degrees(of.belowK())));
    }
    if (Double.isFinite(of.aboveK())) {
      all.add(language.say("comfort.above", degrees(of.aboveK())));
    }
    all.add(language.say("comfort.shifts", of.maxActivations()));
    all.add(
        of.maxFeedbackMinutes() == 0
            ? language.say("comfort.no_feedback")
            : language.say("comfort.feedback", of.maxFeedbackMinutes()));
    return all;
  }

  /** With a second decimal where there is one, so that no change hides in rounding. */
  private String degrees(double value) {
    return Math.rint(10 * value) / 10 == value
        ? language.number(value)
        : Text.number(value).replace(".", language.say("format.decimal"));
  }

  private void list(String key, List<String> sentences) {
    html.append("<h3>").append(language.say(key)).append("</h3>");
    paragraphs(sentences.isEmpty() ? List.of(language.say("proposal.no_limit")) : sentences);
  }

  private void paragraphs(List<String> sentences) {
    sentences.forEach(each -> html.append("<p>").append(each).append("</p>"));
  }

  private void form(String action) {
    html.append(
        "<form method='post' action='%s'><input type='hidden' name='token' value='%s'><input type='hidden' name='terms' value='%s'>"
            .formatted(action, token, version(terms)));
  }
}
