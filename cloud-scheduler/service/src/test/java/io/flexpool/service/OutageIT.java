package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.message.Setpoints;
import org.junit.jupiter.api.Test;

class OutageIT {
  @Test
  void noOfferAndNoPlanIsLostWhileAPartIsDown() throws Exception {
    try (Stack stack = new Stack();
        TestPool pool = new TestPool(stack)) {
      pool.follow(DAY, 40, 44, -2).orFail();

      stack.stopDatabase();
      pool.offer(DAY, "a");
      eventually(() -> stack.api().get("/q/health/ready").status() == 503);
      stack.startDatabase();
      pool.awaitOffers(DAY, 1);

      stack.killService();
      pool.offer(DAY, "b");
      stack.startService(DAY.slotStart(-4));
      eventually(() -> pool.get(DAY, "").has("plan_revision"));
      Setpoints published = pool.awaitSetpoints("b", any -> true);
      assertThat(published.activations()).hasSize(1);

      stack.replaceBroker();
      assertThat(pool.awaitSetpoints("b", any -> true)).isEqualTo(published);
    }
  }
}
