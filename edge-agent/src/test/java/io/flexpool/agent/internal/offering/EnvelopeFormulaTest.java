package io.flexpool.agent.internal.offering;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.agent.internal.paper.PaperOffers;
import io.flexpool.agent.learning.Responses;
import io.flexpool.flexibility.Envelope;
import io.flexpool.series.SlotValues;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class EnvelopeFormulaTest {
  private static final int STARTS = 6;
  private static final double MAX_KW = 3;

  @Property(tries = 300, seed = "7")
  void equalsTheLargestOffsetsThatASimulationOfTheModelBears(@ForAll Random random) {
    int k = 1 + random.nextInt(12);
    double aUp = random.nextDouble(0.005, 0.2);
    double aDown = random.nextDouble(0.005, 0.2);
    SlotValues powerKw = SlotValues.generate(STARTS + k, t -> random.nextDouble(MAX_KW));
    SlotValues f = SlotValues.generate(STARTS + k, t -> random.nextDouble(0.01, 0.99));

    Envelope envelope =
        new EnvelopeFormula(aUp, aDown, 0)
            .envelope(PaperOffers.leeway(powerKw, f, 0, MAX_KW), STARTS, k);

    for (int start = 0; start < STARTS; start++) {
      int lowestW = 0;
      int highestW = 0;
      for (int watts = -3000; watts <= 3000; watts++) {
        double r = watts / 1000.0;
        double s = f.get(start);
        boolean borne = true;
        for (int t = start; t < start + k && borne; t++) {
          s += aUp * Math.max(r, 0) + aDown * Math.min(r, 0) + f.get(t + 1) - f.get(t);
          borne = s >= 0 && s <= 1 && powerKw.get(t) + r >= 0 && powerKw.get(t) + r <= MAX_KW;
        }
        lowestW = borne ? Math.min(lowestW, watts) : lowestW;
        highestW = borne ? Math.max(highestW, watts) : highestW;
      }
      assertThat(envelope.downKw().get(start)).isEqualTo(lowestW / 1000.0);
      assertThat(envelope.upKw().get(start)).isEqualTo(highestW / 1000.0);
    }
  }

  @Property(tries = 300, seed = "8")
  void aLowerRiskNeverWidensAnEnvelope(@ForAll Random random) {
    Supplier<List<Double>> samples =
        () -> random.doubles(4 + random.nextInt(20), 0.01, 0.2).boxed().toList();
    Responses responses = new Responses(samples.get(), samples.get(), List.of());
    SlotValues powerKw = SlotValues.generate(STARTS + 12, t -> random.nextDouble(1, 2));
    SlotValues f = SlotValues.generate(STARTS + 12, t -> random.nextDouble(-0.05, 1.05));
    Function<Double, Envelope> at =
        risk ->
            new EnvelopeFormula(responses.upAt(risk), responses.downAt(risk), 0)
                .envelope(PaperOffers.leeway(powerKw, f, 0, MAX_KW), STARTS, 12);
    double higher = random.nextDouble(0.001, 1);
    Envelope bold = at.apply(higher);
    Envelope careful = at.apply(higher * random.nextDouble(0.001, 1));
    for (int t = 0; t < STARTS; t++) {
      assertThat(careful.downKw().get(t)).isBetween(bold.downKw().get(t), 0.0);
      assertThat(careful.upKw().get(t)).isBetween(0.0, bold.upKw().get(t));
    }
  }

  @Test
  void aHouseAtItsMinimumOffersNothingDownwards() {
    Envelope envelope =
        new EnvelopeFormula(0.1, 0.1, 0)
            .envelope(
                PaperOffers.leeway(
                    SlotValues.constant(3, 1), SlotValues.constant(3, -0.05), 0, MAX_KW),
                1,
                2);
    assertThat(envelope).isEqualTo(new Envelope(2, SlotValues.of(0), SlotValues.of(2)));
  }

  @Test
  void startsThatRunPastTheForecastOfferNothing() {
    Envelope envelope =
        new EnvelopeFormula(0.1, 0.1, 0)
            .envelope(
                PaperOffers.leeway(
                    SlotValues.constant(4, 1), SlotValues.constant(4, 0.5), 0, MAX_KW),
                4,
                2);
    assertThat(envelope.downKw()).isEqualTo(SlotValues.of(-1, -1, 0, 0));
  }
}
