package io.flexpool.service.fleet;

import io.flexpool.json.JsonBuilder;
import java.util.Arrays;
import java.util.Optional;

/**
 * The healths that gateways report, in an operator's words. docs/gateway.md says when each holds.
 */
enum KnownHealth {
  CLOCK(
      "wrong clock",
      "The gateway's clock is behind, so nothing is steered.",
      "Ask the household to restart the gateway. If that does not help, its network may block time"
          + " servers."),
  STORAGE_ERROR(
      "full or failing disk",
      "The gateway cannot save anything, so nothing is steered or offered.",
      "Send the installer to free space, or to replace the card."),
  GRID_LIMIT(
      "limited by the grid operator",
      "The grid operator blocks or dims the heat pump, so nothing is steered.",
      "Do nothing, unless it lasts for hours. Then have the installer check the input's wiring."),
  FROZEN_SENSOR(
      "frozen sensor",
      "The room sensor stays at one value though the heating has changed, so nothing is steered.",
      "Ask the household to change the sensor's battery."),
  NO_INDOOR(
      "no room temperature",
      "The room sensor is silent, so nothing is steered.",
      "Ask the household to check the sensor's battery, and run the gateway's check."),
  NO_POWER(
      "no power reading",
      "The heat pump's meter is silent, so nothing is steered.",
      "Run the check, which says whether the meter or the heat pump is out of reach."),
  NO_GRID_INPUT(
      "grid operator's input unreadable",
      "The gateway cannot tell whether the grid operator limits the heat pump, so nothing is"
          + " steered.",
      "Run the check, and give the installer what it says of signals.grid_limit."),
  STUCK_METER(
      "stuck meter",
      "The power has been nothing, or has not changed, for a cold day.",
      "Ask the household whether the heat pump runs. If it does, have the installer check the"
          + " meter."),
  DEVICE_ERROR(
      "heat pump refuses settings",
      "The heat pump does not take the gateway's settings, so nothing is steered.",
      "Run the check. An update of the heat pump may have switched its remote control off."),
  COOLING(
      "cooling",
      "The heat pump cools, and only heating is steered.",
      "Do nothing. It offers again once it heats."),
  NOT_RESPONDING(
      "heat pump does not follow",
      "The heat pump took its settings, but its power did not follow.",
      "Ask the installer whether a ripple receiver or a control box acts on it. The gateway then"
          + " needs that signal."),
  WRITE_BUDGET(
      "writes used up",
      "The gateway has changed the heat pump's settings as often as it may in a day, so it steers"
          + " nothing for some hours.",
      "Do nothing, if it is rare. Otherwise lower the home's daily limits."),
  OUT_OF_TOUCH(
      "out of touch",
      "The gateway has not reached the broker for a while, so it starts no activation.",
      "Do nothing, if it clears. Otherwise look at its recent events."),
  NO_FORECAST(
      "no forecast",
      "The gateway has no weather for today or later, so it cannot offer.",
      "Look under Settings whether the pool has tomorrow's weather. If it has, do nothing: that"
          + " goes out three hours before the day is planned, which is at 15:00 unless you have"
          + " changed that time."),
  TESTS_UNANSWERED(
      "tests had no effect",
      "The power did not follow the gateway's tests, so they have paused and it cannot offer.",
      "Have the installer run the steering test on site."),
  OUTDOOR_SENSOR(
      "wrong outdoor sensor",
      "The outdoor reading is far from the forecast, which is used in its place.",
      "Check the pool's location. If that is right, have the installer look at the sensor."),
  NEAR_LIMITS(
      "near its comfort limits",
      "The room comes too near its limits by itself, so it is steered only towards its band.",
      "Ask the household whether the band suits them, and propose one that does.");

  private final String title;
  private final String why;
  private final String advice;

  KnownHealth(String title, String why, String advice) {
    this.title = title;
    this.why = why;
    this.advice = advice;
  }

  static Optional<KnownHealth> of(String health) {
    return Arrays.stream(values())
        .filter(each -> JsonBuilder.label(each).equals(health))
        .findFirst();
  }

  String title() {
    return title;
  }

  String why() {
    return why;
  }

  String advice() {
    return advice;
  }
}
