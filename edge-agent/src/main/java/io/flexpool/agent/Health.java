package io.flexpool.agent;

/** What most keeps a gateway from working as it should. The lower-case name is in its status. */
public enum Health {
  OK(""),
  CLOCK("the gateway's clock is behind"),
  FROZEN_SENSOR(
      "the room sensor stays at one value though the heating has changed; check its battery and its"
          + " link"),
  NO_INDOOR("no current reading of the indoor temperature"),
  NO_POWER("no current reading of the power"),
  STUCK_METER(
      "the power has been nothing, or has not changed, for a cold day; check the meter and its"
          + " scale, and that the heat pump is on"),
  DEVICE_ERROR("the heat pump does not take the gateway's settings, so nothing is steered"),
  WRITE_BUDGET(
      "the day's writes to the heat pump are used up, so nothing is steered for some hours"),
  OUT_OF_TOUCH("out of touch with the scheduler, so no activation starts"),
  NO_FORECAST("no current forecast"),
  TESTS_UNANSWERED(
      "testing has paused, as the power did not follow; check that the heat pump obeys this way of"
          + " driving, and that the meter is its own"),
  OUTDOOR_SENSOR("the outdoor reading is far from the forecast, which is used in its place"),
  NEAR_LIMITS("the room comes too near its comfort limits, so it is only steered towards its band"),
  COOLING(
      "the heat pump cools, and only heating is steered; nothing is offered until it heats again"),
  GRID_LIMIT("the grid operator blocks or dims the heat pump, so nothing is steered"),
  NO_GRID_INPUT("the input for the grid operator's limit cannot be read, so nothing is steered"),
  NOT_RESPONDING(
      "the heat pump took its settings, but its power did not follow; if a ripple receiver or a"
          + " control box acts on it, add signals.grid_limit"),
  STORAGE_ERROR(
      "the gateway's disk is full or read-only, so nothing is steered or offered; free space, or"
          + " replace the card");

  private final String note;

  Health(String note) {
    this.note = note;
  }

  /** For the operator. */
  String note() {
    return note;
  }
}
