package io.flexpool.agent.internal.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.json.JsonSource;
import io.flexpool.message.HomeTerms;
import io.flexpool.message.Management;
import io.flexpool.message.TermsStatus.Outcome;
import java.time.LocalTime;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class AgreedTermsTest {
  private static final AgreedTerms START = AgreedTerms.of(terms(19, 24, 2));

  @Test
  void moreComfortHoldsAtOnceAndTheRestWaits() {
    AgreedTerms asked = ask(START, 1, terms(20, 25, 3));

    assertThat(asked.inForce()).isEqualTo(terms(20, 24, 2));
    assertThat(asked.status().outcome()).isEqualTo(Outcome.WAITING);
    assertThat(asked.answered(true).inForce()).isEqualTo(terms(20, 25, 3));
    assertThat(asked.answered(false).inForce()).isEqualTo(terms(20, 24, 2));
  }

  @Test
  void aChangeThatComesAgainOrLateDoesNothing() {
    AgreedTerms declined = ask(START, 5, terms(17, 24, 2)).answered(false);

    assertThat(ask(declined, 5, terms(17, 24, 2))).isEqualTo(declined);
    assertThat(ask(declined, 4, terms(21, 24, 2))).isEqualTo(declined);
    assertThat(declined.answered(true)).isEqualTo(declined);
  }

  @Test
  void aWithdrawnRequestCannotBeAgreedTo() {
    AgreedTerms withdrawn = ask(ask(START, 1, terms(17, 24, 2)), 2, START.inForce());

    assertThat(withdrawn.answered(true).inForce()).isEqualTo(START.inForce());
  }

  @Test
  void termsThatDoNotFitTheBuildingAreRefused() {
    AgreedTerms refused =
        START.asked(new Management.TermsChange(1, terms(20, 24, 2)), any -> false);

    assertThat(refused.status().outcome()).isEqualTo(Outcome.REFUSED);
    assertThat(refused.inForce()).isEqualTo(START.inForce());
  }

  @Test
  void theHouseholdNarrowsItsBandAndGoesBackAsFarAsWasAgreed() {
    AgreedTerms narrow = START.chosen(terms(21, 23, 2)).orElseThrow();

    assertThat(narrow.chosen(terms(19, 24, 2)).orElseThrow().inForce()).isEqualTo(START.inForce());
    assertThat(narrow.chosen(terms(18.9, 24, 2))).isEmpty();
    assertThat(ask(narrow, 1, START.inForce()).inForce())
        .as("the operator cannot undo it")
        .isEqualTo(narrow.inForce());
  }

  @Test
  void anEditOfTheConfigChangesOnlyWhatWasEdited() {
    AgreedTerms warmer = ask(START, 1, terms(21, 24, 2));

    assertThat(warmer.withConfig(terms(19, 24, 2))).isEqualTo(warmer);
    assertThat(warmer.withConfig(terms(19, 24, 4)).inForce()).isEqualTo(terms(21, 24, 4));
  }

  @Test
  void noRunOfChangesGivesLessComfortWithoutTheHousehold() {
    Random random = new Random(26);
    AgreedTerms now = START;
    for (int id = 1; id <= 2000; id++) {
      int minC = 15 + random.nextInt(8);
      HomeTerms some = terms(minC, minC + 1 + random.nextInt(8), 1 + random.nextInt(4));
      HomeTerms before = now.inForce();
      now = ask(now, id, some);

      assertThat(now.inForce().minC()).isGreaterThanOrEqualTo(before.minC());
      assertThat(now.inForce().maxC()).isLessThanOrEqualTo(before.maxC());
      assertThat(now.inForce().maxActivations()).isLessThanOrEqualTo(before.maxActivations());
      assertThat(AgreedTerms.read(JsonSource.parseOwn(now.write().toString()))).isEqualTo(now);
      now =
          random.nextBoolean() ? now.answered(random.nextBoolean()) : now.chosen(some).orElse(now);
    }
  }

  private static AgreedTerms ask(AgreedTerms old, long id, HomeTerms wanted) {
    return old.asked(new Management.TermsChange(id, wanted), any -> true);
  }

  private static HomeTerms terms(double minC, double maxC, int activations) {
    return new HomeTerms(
        minC,
        maxC,
        List.of(new HomeTerms.Period(LocalTime.of(22, 0), LocalTime.of(6, 0), 17, 24)),
        Double.POSITIVE_INFINITY,
        2,
        activations,
        240);
  }
}
