package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.message.Messages;
import io.flexpool.message.Report;
import io.flexpool.message.SlotReport;
import io.flexpool.message.Topic;
import io.flexpool.time.Slots;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** One gateway cannot fill the database. */
class IntakeLimitsIT {
  private final Stack stack = Stack.shared();
  private final TestPool pool = new TestPool(stack);

  IntakeLimitsIT() throws Exception {}

  @AfterEach
  void leave() {
    pool.close();
  }

  @Test
  void slotsThatAreTooOldAreRefusedAndTheOthersKept() throws Exception {
    pool.report(
        "a",
        slot(Stack.NOON.minus(Duration.ofDays(63))),
        slot(Stack.NOON.minus(Duration.ofDays(61))));
    eventually(
        () ->
            stack
                .api()
                .get("refusals")
                .body()
                .contains("1 of its slots are more than 62 days old"));
    assertThat(reports("a")).isOne();
  }

  @Test
  void aFloodIsRefusedWhileOthersAreHeardAndTheGatewayIsHeardAgainLater() throws Exception {
    for (int i = 1; i <= 650; i++) {
      pool.gateways.sendWithoutWaiting(
          pool.topic("a", Topic.Kind.REPORT),
          Messages.REPORT.encode(new Report("a", List.of(slot(Slots.plus(Stack.NOON, -1 - i))))));
    }
    pool.report("b", slot(Slots.plus(Stack.NOON, -1)));
    eventually(
        () ->
            reports("b") == 1
                && stack.count(
                        "select count(*) from refusal where cause = 'too_often' and place like '%/"
                            + pool.id
                            + "/%'")
                    == 50);
    assertThat(reports("a")).isEqualTo(600);

    stack.setClock(Stack.NOON.plusSeconds(60));
    pool.report("a", slot(Slots.plus(Stack.NOON, -1)));
    eventually(() -> reports("a") == 601);
  }

  private long reports(String asset) throws Exception {
    return stack.count(
        "select count(*) from slot_report where pool = '"
            + pool.id
            + "' and asset = '"
            + asset
            + "'");
  }

  private static SlotReport slot(Instant start) {
    return new SlotReport(start, 1, 0, 0, null);
  }
}
