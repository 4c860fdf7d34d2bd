package io.flexpool.service.api;

import io.flexpool.message.HomeTerms;
import io.flexpool.service.body.Body;
import io.flexpool.time.Times;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A home's comfort band and daily limits, spelled as in the gateway's config. A distance of null is
 * no limit.
 */
@RegisterForReflection
public record TermsBody(
    double comfortMinC,
    double comfortMaxC,
    List<BandPeriod> periods,
    @Nullable Double comfortBelowK,
    @Nullable Double comfortAboveK,
    int maxActivationsPerDay,
    int maxFeedbackMinutesPerDay)
    implements Body {
  /** Another band for a time of day. Its times are set on the gateway. */
  @RegisterForReflection
  public record BandPeriod(String from, String until, double comfortMinC, double comfortMaxC) {}

  static TermsBody of(HomeTerms terms) {
    return new TermsBody(
        terms.minC(),
        terms.maxC(),
        terms.periods().stream()
            .map(
                each ->
                    new BandPeriod(
                        each.from().toString(), each.until().toString(), each.minC(), each.maxC()))
            .toList(),
        Double.isFinite(terms.belowK()) ? terms.belowK() : null,
        Double.isFinite(terms.aboveK()) ? terms.aboveK() : null,
        terms.maxActivations(),
        terms.maxFeedbackMinutes());
  }

  HomeTerms toTerms() {
    return new HomeTerms(
        comfortMinC,
        comfortMaxC,
        periods.stream()
            .map(
                each ->
                    new HomeTerms.Period(
                        Times.timeOfDay("from", each.from),
                        Times.timeOfDay("until", each.until),
                        each.comfortMinC,
                        each.comfortMaxC))
            .toList(),
        Objects.requireNonNullElse(comfortBelowK, Double.POSITIVE_INFINITY),
        Objects.requireNonNullElse(comfortAboveK, Double.POSITIVE_INFINITY),
        maxActivationsPerDay,
        maxFeedbackMinutesPerDay);
  }
}
