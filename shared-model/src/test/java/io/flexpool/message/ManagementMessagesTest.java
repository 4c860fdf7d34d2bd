package io.flexpool.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.flexpool.input.BadInputException;
import io.flexpool.testing.Examples;
import java.time.Instant;
import java.time.LocalTime;
import java.util.List;
import org.junit.jupiter.api.Test;

class ManagementMessagesTest {
  private static final Instant NOW = Examples.DAY.start();
  private static final HomeTerms TERMS =
      new HomeTerms(
          19,
          24,
          List.of(new HomeTerms.Period(LocalTime.of(22, 0), LocalTime.of(6, 30), 17, 23)),
          1.5,
          Double.POSITIVE_INFINITY,
          2,
          240);

  @Test
  void eachIsReadAsItWasWritten() {
    Management management = new Management("a", 9, new Management.TermsChange(7, TERMS), 8, 9);
    Diagnosis diagnosis =
        new Diagnosis(
            "a",
            8,
            NOW,
            List.of(new Diagnosis.Finding("health", true, "fine")),
            List.of(new Diagnosis.Event(NOW, "started")));
    Status status =
        new Status(
            "a",
            true,
            "offering",
            1,
            true,
            0,
            "",
            "ok",
            new Equipment("0.3.0", "idm", ""),
            new StatusDetails(
                NOW,
                9,
                new TermsStatus(
                    TERMS, TERMS, 7, TermsStatus.Outcome.WAITING, TermsStatus.Source.CONFIG),
                true,
                new LoginStatus(3, 0, "")));

    assertThat(Messages.MANAGEMENT.decode(Messages.MANAGEMENT.encode(management)))
        .isEqualTo(management);
    assertThat(Messages.DIAGNOSIS.decode(Messages.DIAGNOSIS.encode(diagnosis)))
        .isEqualTo(diagnosis);
    assertThat(Messages.STATUS.decode(Messages.STATUS.encode(status))).isEqualTo(status);
  }

  @Test
  void aBandOfLessThanOneKelvinIsRefused() {
    assertThatThrownBy(() -> new HomeTerms(21, 21.5, List.of(), 1, 1, 2, 0))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("at least 1 K");
  }
}
