package io.flexpool.agent.internal.state;

import io.flexpool.message.Diagnosis;
import java.util.List;
import java.util.function.Supplier;

/**
 * What a gateway is told of its installation, for an operator who manages it from afar.
 *
 * @param hasPage whether the household's page is served
 * @param check reads each signal and output once
 */
public record GatewaySite(boolean hasPage, Supplier<List<Diagnosis.Finding>> check) {
  public static final GatewaySite UNKNOWN = new GatewaySite(false, List::of);
}
