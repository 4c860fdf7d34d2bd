package io.flexpool.agent;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.building.ComfortBand;
import io.flexpool.agent.building.ComfortSchedule;
import io.flexpool.agent.internal.state.AgreedTerms;
import io.flexpool.agent.offering.FeedbackTerms;
import io.flexpool.agent.offering.OfferTerms;
import io.flexpool.input.BadInputException;
import io.flexpool.message.HomeTerms;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Translates between an agent's settings and the part of them that a household agrees to. */
final class TermsSettings {
  private TermsSettings() {}

  static HomeTerms of(AgentSettings settings) {
    Building building = settings.building();
    ComfortSchedule schedule = building.schedule();
    return new HomeTerms(
        building.comfort().minC(),
        building.comfort().maxC(),
        schedule.periods().stream()
            .map(
                each ->
                    new HomeTerms.Period(
                        each.from(), each.until(), each.band().minC(), each.band().maxC()))
            .toList(),
        schedule.belowK(),
        schedule.aboveK(),
        settings.terms().maxActivations(),
        settings.feedback().maxMinutesPerDay());
  }

  /** Throws if the building cannot have such terms. */
  static AgentSettings applied(HomeTerms terms, AgentSettings settings) {
    Building old = settings.building();
    List<ComfortSchedule.Period> periods =
        terms.periods().stream()
            .map(
                each ->
                    new ComfortSchedule.Period(
                        each.from(),
                        each.until(),
                        old.kind().requireBand(new ComfortBand(each.minC(), each.maxC()))))
            .toList();
    OfferTerms offers = settings.terms();
    return new AgentSettings(
        settings.asset(),
        new Building(
            old.kind(),
            new ComfortBand(terms.minC(), terms.maxC()),
            old.maxPowerKw(),
            old.canLower(),
            old.canRaise(),
            old.down(),
            old.up(),
            new ComfortSchedule(periods, terms.belowK(), terms.aboveK()),
            old.sensorStepK()),
        new OfferTerms(
            offers.risk(),
            offers.durationsSlots(),
            offers.shiftSlots(),
            offers.leadSlots(),
            terms.maxActivations(),
            offers.store()),
        settings.reboundShare(),
        settings.asInPaper(),
        new FeedbackTerms(terms.maxFeedbackMinutes(), settings.feedback().minTankC()));
  }

  static boolean fit(HomeTerms terms, AgentSettings settings) {
    try {
      return of(applied(terms, settings)).equals(terms);
    } catch (BadInputException unfit) {
      return false;
    }
  }

  /** Stored terms under today's config. Those that no longer fit the building give way to it. */
  static AgreedTerms restored(@Nullable AgreedTerms stored, AgentSettings configured) {
    return Optional.ofNullable(stored)
        .map(terms -> terms.withConfig(of(configured)))
        .filter(terms -> fit(terms.inForce(), configured))
        .orElseGet(() -> AgreedTerms.of(of(configured)));
  }
}
