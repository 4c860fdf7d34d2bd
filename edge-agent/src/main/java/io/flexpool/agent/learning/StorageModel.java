package io.flexpool.agent.learning;

import io.flexpool.agent.building.Building;
import io.flexpool.agent.history.History;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.series.SlotValues;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The building as a store: its baseline, and how offsets charge and drain it.
 *
 * @param leaks whether a state above the baseline's costs power to hold, which the paper leaves out
 */
public record StorageModel(BaselineModel baseline, Responses responses, boolean leaks) {
  /** Empty if the history lacks what {@link BaselineModel#NEEDS} says. */
  public static Optional<StorageModel> learn(
      History history, Building building, ZoneId zone, boolean leaks) {
    return BaselineModel.fit(history, building, zone, Instant.MIN)
        .map(
            baseline ->
                new StorageModel(
                    baseline, Responses.learn(history, building, baseline, leaks), leaks));
  }

  /** Learns anew. What the history can no longer teach, this model supplies. */
  public StorageModel retrained(History history, Building building, ZoneId zone) {
    BaselineModel normal =
        BaselineModel.fit(history, building, zone, baseline.trainedUntil()).orElse(baseline);
    return new StorageModel(
        normal, Responses.learn(history, building, normal, leaks).orElse(responses), leaks);
  }

  /** The power that holds the state one unit away from the baseline's. */
  public double holdingKw() {
    return leaks ? baseline.holdingKw() : 0;
  }

  public static StorageModel read(JsonObject json, Building building) {
    Function<String, List<Double>> samples =
        name ->
            json.values(name).requireWithin(name, Double.MIN_VALUE, 1e6).stream().boxed().toList();
    return new StorageModel(
        BaselineModel.read(json.object("baseline"), building),
        new Responses(samples.apply("up"), samples.apply("down"), samples.apply("recovery")),
        json.flag("leaks"));
  }

  public JsonBuilder write() {
    Function<List<Double>, SlotValues> values =
        samples -> SlotValues.generate(samples.size(), samples::get);
    return new JsonBuilder()
        .put("baseline", baseline.write())
        .put("leaks", leaks)
        .put("up", values.apply(responses.up()))
        .put("down", values.apply(responses.down()))
        .put("recovery", values.apply(responses.recovery()));
  }
}
