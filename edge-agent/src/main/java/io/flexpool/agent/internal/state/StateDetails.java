package io.flexpool.agent.internal.state;

import java.util.List;

/** What an agent remembers besides the released parts of its state. */
public record StateDetails(List<OfferedDay> offeredDays) {
  public static final StateDetails NONE = new StateDetails(List.of());

  public StateDetails {
    offeredDays = List.copyOf(offeredDays);
  }
}
