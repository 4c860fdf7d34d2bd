package io.flexpool.agent.learning;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.history.History;
import java.time.ZoneId;
import java.util.Optional;

/** The building as a store: its baseline, and how offsets charge and drain it. */
public record StorageModel(BaselineModel baseline, Responses responses) {
  /** Empty if the history lacks what {@link BaselineModel#NEEDS} says. */
  public static Optional<StorageModel> learn(History history, Building building, ZoneId zone) {
    return BaselineModel.fit(history, building, zone)
        .map(baseline -> new StorageModel(baseline, Responses.learn(history, building, baseline)));
  }
}
