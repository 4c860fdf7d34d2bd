package io.flexpool.service.operation.rules;

import io.flexpool.planner.cycle.Decision;
import io.flexpool.series.SlotValues;
import java.util.Map;

/**
 * What a request would come to beside the others.
 *
 * @param wantedKw by request, the offsets that would meet it
 * @param promisedKw by request, the part of those that would be promised
 */
public record Preview(
    Decision decision,
    int offers,
    Map<String, SlotValues> wantedKw,
    Map<String, SlotValues> promisedKw) {}
