package io.flexpool.agent.internal.home;

import io.flexpool.agent.learning.Response;

/**
 * A home as its history shows it.
 *
 * @param room the indoor temperature under the home's own controller
 * @param roomErrorK how far readings lie from that
 * @param sensorStepK by how much the room sensor's reading usually changes when it does
 * @param hotWaterSlots how long a hot-water run keeps the heat pump from heating
 * @param daysSinceQuiet the days since the hour of the day that is most steered was last seen alone
 * @param infersHotWater whether the meter holds hot water that no signal tells of
 * @param yieldPerK by what share a kWh makes more heat for each K that it is milder outdoors
 * @param deviation at the end of the history
 */
record HomeModel(
    PowerBaseline power,
    PowerRange.Extremes extremes,
    HourlyRegression room,
    double roomErrorK,
    double sensorStepK,
    double hotWaterSlots,
    int daysSinceQuiet,
    ComfortViolations violations,
    GridLimitPattern gridLimits,
    boolean usesSun,
    boolean infersHotWater,
    Response response,
    double yieldPerK,
    Deviation deviation) {}
