package io.flexpool.agent.internal.state;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an agent remembers besides the released parts of its state. {@code terms} is null while they
 * are only the config's.
 */
public record StateDetails(
    List<OfferedDay> offeredDays,
    @Nullable PendingBreak pendingBreak,
    FeedbackUse feedback,
    @Nullable AgreedTerms terms) {
  public static final StateDetails NONE = new StateDetails(List.of(), null, FeedbackUse.NONE, null);

  public StateDetails {
    offeredDays = List.copyOf(offeredDays);
  }
}
