package io.flexpool.agent.internal.offering;

/**
 * How a building answers a constant offset, which is all that envelopes and shifts need of a model.
 *
 * @param holdingKw the power that holds the room a whole band away from its own course
 */
public record StepResponse(Gain down, Gain up, double holdingKw, Recovery recovery) {
  /**
   * The share of the comfort band by which a kW moves the room in a slot. It is infinite for a
   * direction that is unknown.
   *
   * @param cautious at the offer's risk level
   */
  public record Gain(double mean, double cautious) {
    public Gain times(double factor) {
      return new Gain(factor * mean, factor * cautious);
    }
  }

  Gain gain(int direction) {
    return direction < 0 ? down : up;
  }
}
