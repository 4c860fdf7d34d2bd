package io.flexpool.agent.learning;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.history.History;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.series.SlotValues;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The building as a store: its baseline, and how offsets charge and drain it. */
public record StorageModel(BaselineModel baseline, Responses responses) {
  /** Empty if the history lacks what {@link BaselineModel#NEEDS} says. */
  public static Optional<StorageModel> learn(History history, Building building, ZoneId zone) {
    return BaselineModel.fit(history, building, zone)
        .map(baseline -> new StorageModel(baseline, Responses.learn(history, building, baseline)));
  }

  /** Learns anew. What the history can no longer teach, this model supplies. */
  public StorageModel retrained(History history, Building building, ZoneId zone) {
    BaselineModel normal = BaselineModel.fit(history, building, zone).orElse(baseline);
    return new StorageModel(normal, Responses.learn(history, building, normal).orElse(responses));
  }

  public static StorageModel read(JsonObject json, Building building) {
    Function<String, List<Double>> samples =
        name ->
            json.values(name).requireWithin(name, Double.MIN_VALUE, 1e6).stream().boxed().toList();
    return new StorageModel(
        BaselineModel.read(json.object("baseline"), building),
        new Responses(samples.apply("up"), samples.apply("down"), samples.apply("recovery")));
  }

  public JsonBuilder write() {
    Function<List<Double>, SlotValues> values =
        samples -> SlotValues.generate(samples.size(), samples::get);
    return new JsonBuilder()
        .put("baseline", baseline.write())
        .put("up", values.apply(responses.up()))
        .put("down", values.apply(responses.down()))
        .put("recovery", values.apply(responses.recovery()));
  }
}
