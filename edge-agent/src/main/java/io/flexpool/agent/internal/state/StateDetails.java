package io.flexpool.agent.internal.state;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an agent remembers besides the released parts of its state. */
public record StateDetails(
    List<OfferedDay> offeredDays, @Nullable PendingBreak pendingBreak, FeedbackUse feedback) {
  public static final StateDetails NONE = new StateDetails(List.of(), null, FeedbackUse.NONE);

  public StateDetails {
    offeredDays = List.copyOf(offeredDays);
  }
}
