package io.flexpool.message;

import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import org.jspecify.annotations.Nullable;

/**
 * A home's terms as its gateway holds them.
 *
 * @param proposed what waits for the household to agree
 * @param change the id of the last change that the operator asked for; 0 for none
 * @param outcome of that change
 * @param source who set {@code inForce} last
 */
public record TermsStatus(
    HomeTerms inForce, @Nullable HomeTerms proposed, long change, Outcome outcome, Source source) {
  /** What became of a change that the operator asked for. */
  public enum Outcome {
    NONE,
    /** It held at once, since none of it gave less comfort. */
    APPLIED,
    /** What gives more comfort holds, and the rest waits for the household. */
    WAITING,
    AGREED,
    DECLINED,
    /** It does not fit the gateway's config, or that was changed while it waited. */
    REFUSED
  }

  /** Who has set a home's terms. */
  public enum Source {
    CONFIG,
    OPERATOR,
    HOUSEHOLD
  }

  public TermsStatus {
    Checks.require(change >= 0, "change must not be negative");
    Checks.require(
        (proposed != null) == (outcome == Outcome.WAITING),
        "proposed must be given exactly while the outcome is waiting");
  }

  public static TermsStatus read(JsonObject json) {
    return new TermsStatus(
        HomeTerms.read(json.object("in_force")),
        json.has("proposed") ? HomeTerms.read(json.object("proposed")) : null,
        json.whole("change"),
        json.choice("outcome", Outcome.values()),
        json.choice("source", Source.values()));
  }

  public JsonBuilder write() {
    JsonBuilder json =
        new JsonBuilder()
            .put("in_force", inForce.write())
            .put("change", change)
            .put("outcome", outcome)
            .put("source", source);
    return proposed == null ? json : json.put("proposed", proposed.write());
  }
}
