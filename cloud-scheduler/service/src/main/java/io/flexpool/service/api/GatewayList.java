package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.service.body.Body;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Gateways to enrol in one go. */
@RegisterForReflection
public record GatewayList(List<NewGateway> gateways) implements Body {
  static final int MAX_GATEWAYS = 1000;

  public GatewayList {
    Checks.length("the list", gateways.size(), 1, MAX_GATEWAYS);
    Set<String> seen = new HashSet<>();
    gateways.forEach(
        each -> Checks.require(seen.add(each.asset()), "the list has " + each.asset() + " twice"));
  }
}
