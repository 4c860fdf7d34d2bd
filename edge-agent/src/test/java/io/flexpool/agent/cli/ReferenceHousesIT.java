package io.flexpool.agent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Scores envelopes against the true limits of houses that another simulator produced. */
@Tag("slow")
class ReferenceHousesIT {
  @Test
  void envelopesRarelyOverpromiseAndCaptureMostOfTheFlexibility() throws Exception {
    Exit run =
        Exit.program(
            Folders.program("python3"),
            Folders.shared("tools/score-envelopes"),
            Folders.shared("data/houses"));
    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(run.json().number("overpromised")).isLessThanOrEqualTo(0.01);
    assertThat(run.json().number("captured")).isGreaterThanOrEqualTo(0.88);
    assertThat(run.json().number("baseline_mae_kw")).isLessThanOrEqualTo(0.06);
  }
}
