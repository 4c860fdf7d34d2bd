package io.flexpool.message;

import io.flexpool.input.Checks;
import io.flexpool.time.Slots;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Everything that an asset is still to do, over all planned days. A higher revision replaces a
 * lower one whole, so an empty list releases the asset.
 *
 * @param stopped an emergency stop: the gateway also leaves off its own tests and its rebound limit
 */
public record Setpoints(
    String asset, long revision, Instant issuedAt, List<Activation> activations, boolean stopped) {
  public static final int MAX_ACTIVATIONS = 48;

  public Setpoints(String asset, long revision, Instant issuedAt, List<Activation> activations) {
    this(asset, revision, issuedAt, activations, false);
  }

  public Setpoints {
    activations = List.copyOf(activations);
    Checks.id("asset", asset);
    Checks.require(revision > 0, "revision must be above 0, not " + revision);
    Slots.requirePlausible("issued_at", issuedAt);
    Checks.length("activations", activations.size(), 0, MAX_ACTIVATIONS);
    for (int i = 1; i < activations.size(); i++) {
      Checks.require(
          !activations.get(i).start().isBefore(activations.get(i - 1).end()),
          "activations[" + i + "] starts before the one before it ends");
    }
  }

  public Optional<Activation> at(Instant time) {
    return activations.stream().filter(activation -> activation.covers(time)).findFirst();
  }
}
