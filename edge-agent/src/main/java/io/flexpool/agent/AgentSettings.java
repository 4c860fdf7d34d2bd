package io.flexpool.agent;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.internal.home.HomeLearner;
import io.flexpool.agent.internal.learner.Learner;
import io.flexpool.agent.internal.learner.StoredModel;
import io.flexpool.agent.internal.state.AgreedTerms;
import io.flexpool.agent.method.PaperMethod;
import io.flexpool.agent.offering.FeedbackTerms;
import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.input.Checks;
import org.jspecify.annotations.Nullable;

/**
 * What an agent is told about its building and its owner's wishes.
 *
 * @param reboundShare after an activation, power stays within this share of the baseline; infinite
 *     for no limit
 * @param asInPaper whether an agent that is given no method takes the paper's
 */
public record AgentSettings(
    String asset,
    Building building,
    OfferTerms terms,
    double reboundShare,
    boolean asInPaper,
    FeedbackTerms feedback) {
  public static final double DEFAULT_REBOUND_SHARE = 0.2;

  public AgentSettings {
    Checks.id("asset", asset);
    Checks.require(reboundShare > 0, "the rebound limit must be above 0");
  }

  public AgentSettings(String asset, Building building, OfferTerms terms, double reboundShare) {
    this(asset, building, terms, reboundShare, false);
  }

  public AgentSettings(
      String asset, Building building, OfferTerms terms, double reboundShare, boolean asInPaper) {
    this(asset, building, terms, reboundShare, asInPaper, FeedbackTerms.DEFAULT);
  }

  public static AgentSettings defaults(String asset, Building building) {
    return new AgentSettings(asset, building, OfferTerms.DEFAULT, DEFAULT_REBOUND_SHARE);
  }

  /** These settings of a config, with the terms that were changed since it was written. */
  public AgentSettings under(@Nullable AgreedTerms stored) {
    return stored == null
        ? this
        : TermsSettings.applied(TermsSettings.restored(stored, this).inForce(), this);
  }

  /** The learner of an agent that is given no method. */
  Learner learner(AgentState state) {
    return asInPaper
        ? MethodLearner.restored(new PaperMethod(asset, building, terms, reboundShare), state)
        : new HomeLearner(
            asset,
            building,
            terms,
            reboundShare,
            Agent.OBSERVING_DAYS,
            new StoredModel(state.model(), state.response()));
  }
}
