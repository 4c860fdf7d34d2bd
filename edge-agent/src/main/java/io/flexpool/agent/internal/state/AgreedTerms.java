package io.flexpool.agent.internal.state;

import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.message.HomeTerms;
import io.flexpool.message.Management;
import io.flexpool.message.TermsStatus;
import io.flexpool.message.TermsStatus.Outcome;
import io.flexpool.message.TermsStatus.Source;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A home's terms, and the rules by which they change. Nobody but the household, or an installer on
 * site, can make them less comfortable.
 *
 * @param configured as the config had them when it was last read
 * @param agreed the widest that the household has agreed to; it may keep its own band within them
 */
public record AgreedTerms(HomeTerms configured, HomeTerms agreed, TermsStatus status) {
  public static final String FILE = "terms.json";

  public static AgreedTerms of(HomeTerms configured) {
    return new AgreedTerms(
        configured, configured, new TermsStatus(configured, null, 0, Outcome.NONE, Source.CONFIG));
  }

  public HomeTerms inForce() {
    return status.inForce();
  }

  /** A setting that was edited in the config holds as it stands there. The others stay. */
  public AgreedTerms withConfig(HomeTerms now) {
    if (now.equals(configured)) {
      return this;
    }
    boolean comparable = now.hasPeriodsOf(configured);
    Optional<HomeTerms> inForce =
        comparable ? inForce().withChanges(configured, now) : Optional.empty();
    return new AgreedTerms(
        now,
        inForce.flatMap(unused -> agreed.withChanges(configured, now)).orElse(now),
        new TermsStatus(
            inForce.orElse(now),
            null,
            status.change(),
            status.proposed() == null ? status.outcome() : Outcome.REFUSED,
            Source.CONFIG));
  }

  /**
   * Takes a change from the operator, unless it has had this one or a later one.
   *
   * @param fits whether the building can have such terms
   */
  public AgreedTerms asked(Management.TermsChange change, Predicate<HomeTerms> fits) {
    HomeTerms wanted = change.wanted();
    if (change.id() <= status.change()) {
      return this;
    }
    if (!wanted.hasPeriodsOf(agreed) || !fits.test(wanted)) {
      return new AgreedTerms(
          configured,
          agreed,
          new TermsStatus(inForce(), null, change.id(), Outcome.REFUSED, status.source()));
    }
    HomeTerms safe = inForce().safest(wanted);
    boolean whole = safe.equals(wanted);
    return agreeing(
        new TermsStatus(
            safe,
            whole ? null : wanted,
            change.id(),
            whole ? Outcome.APPLIED : Outcome.WAITING,
            safe.equals(inForce()) ? status.source() : Source.OPERATOR));
  }

  /** The household's answer to what is proposed, if anything is. */
  public AgreedTerms answered(boolean agrees) {
    HomeTerms proposed = status.proposed();
    if (proposed == null) {
      return this;
    }
    return agreeing(
        agrees
            ? new TermsStatus(proposed, null, status.change(), Outcome.AGREED, Source.HOUSEHOLD)
            : new TermsStatus(inForce(), null, status.change(), Outcome.DECLINED, status.source()));
  }

  /**
   * The household's own terms. Empty unless they lie within the agreed ones. What it has set is no
   * longer proposed.
   */
  public Optional<AgreedTerms> chosen(HomeTerms own) {
    if (!own.hasPeriodsOf(agreed) || !agreed.safest(own).equals(own)) {
      return Optional.empty();
    }
    HomeTerms proposed =
        Optional.ofNullable(status.proposed())
            .flatMap(old -> old.withChanges(inForce(), own))
            .filter(rest -> !rest.equals(own))
            .orElse(null);
    Outcome outcome =
        proposed == null && status.proposed() != null ? Outcome.DECLINED : status.outcome();
    return Optional.of(
        own.equals(inForce())
            ? this
            : new AgreedTerms(
                configured,
                agreed,
                new TermsStatus(own, proposed, status.change(), outcome, Source.HOUSEHOLD)));
  }

  public static AgreedTerms read(JsonObject json) {
    AgreedTerms stored =
        new AgreedTerms(
            HomeTerms.read(json.object("configured")),
            HomeTerms.read(json.object("agreed")),
            TermsStatus.read(json.object("status")));
    Checks.require(
        Stream.of(stored.agreed, stored.inForce()).allMatch(stored.configured::hasPeriodsOf),
        "its periods differ");
    return stored;
  }

  public JsonBuilder write() {
    return new JsonBuilder()
        .put("configured", configured.write())
        .put("agreed", agreed.write())
        .put("status", status.write());
  }

  /** What changes is agreed from now on. The rest of the household's own band stays its own. */
  private AgreedTerms agreeing(TermsStatus next) {
    return new AgreedTerms(
        configured, agreed.withChanges(inForce(), next.inForce()).orElse(next.inForce()), next);
  }
}
