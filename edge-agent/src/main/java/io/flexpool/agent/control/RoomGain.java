package io.flexpool.agent.control;

/**
 * How a room's reading answers heat.
 *
 * @param stepK the least change that its sensor shows
 */
public record RoomGain(double kPerKwh, double lagHours, double stepK) {}
