package io.flexpool.planner.dispatch;

import io.flexpool.series.SlotValues;

/** An asset's activation in a plan: its offsets, from {@code startSlot} on. */
public record Assignment(String asset, int startSlot, SlotValues offsetsKw) {}
