package io.flexpool.agent;

import io.flexpool.agent.control.Run;
import io.flexpool.agent.internal.state.StateDetails;
import io.flexpool.agent.learning.Response;
import io.flexpool.agent.learning.StorageModel;
import io.flexpool.message.Forecast;
import io.flexpool.message.Setpoints;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What an agent must remember over a restart, apart from its history.
 *
 * @param frozenC the value at which the room sensor is stuck; NaN if it is not
 * @param details to be passed on as they are
 */
public record AgentState(
    @Nullable StorageModel model,
    @Nullable Forecast forecast,
    @Nullable Setpoints setpoints,
    @Nullable Run run,
    Instant offeredUntil,
    Instant optedOutUntil,
    @Nullable Response response,
    double frozenC,
    StateDetails details) {
  public static final AgentState NEW =
      new AgentState(null, null, null, null, Instant.EPOCH, Instant.EPOCH);

  public AgentState(
      @Nullable StorageModel model,
      @Nullable Forecast forecast,
      @Nullable Setpoints setpoints,
      @Nullable Run run,
      Instant offeredUntil,
      Instant optedOutUntil,
      @Nullable Response response,
      double frozenC) {
    this(
        model,
        forecast,
        setpoints,
        run,
        offeredUntil,
        optedOutUntil,
        response,
        frozenC,
        StateDetails.NONE);
  }

  public AgentState(
      @Nullable StorageModel model,
      @Nullable Forecast forecast,
      @Nullable Setpoints setpoints,
      @Nullable Run run,
      Instant offeredUntil,
      Instant optedOutUntil) {
    this(model, forecast, setpoints, run, offeredUntil, optedOutUntil, null, Double.NaN);
  }
}
