package io.flexpool.service.operation.rules;

import io.flexpool.message.Activation;
import io.flexpool.message.SlotReport;
import io.flexpool.planner.cycle.InMemoryLedger;
import io.flexpool.series.SlotValues;
import io.flexpool.time.LocalDay;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Gateways that do what a test says, and remember what they were last told. */
public final class MemoryGateways implements InMemoryLedger.Gateways {
  public final Set<String> assets = new TreeSet<>();
  public final Set<String> away = new HashSet<>();
  public final Set<String> revoked = new HashSet<>();
  public final Map<String, List<Activation>> told = new HashMap<>();
  private final Map<String, Map<Instant, SlotReport>> reports = new HashMap<>();

  public void report(String asset, SlotReport slot) {
    assets.add(asset);
    reports.computeIfAbsent(asset, unused -> new HashMap<>()).putIfAbsent(slot.start(), slot);
  }

  @Override
  public Collection<String> assets() {
    return assets;
  }

  @Override
  public boolean isAvailable(String asset) {
    return !away.contains(asset);
  }

  @Override
  public boolean isRevoked(String asset) {
    return revoked.contains(asset);
  }

  @Override
  public SlotValues reportedKw(String asset, LocalDay day) {
    Map<Instant, SlotReport> own = reports.getOrDefault(asset, Map.of());
    return SlotValues.generate(
        day.slots(),
        t ->
            own.isEmpty() || !own.containsKey(day.slotStart(t))
                ? Double.NaN
                : own.get(day.slotStart(t)).powerKw());
  }

  @Override
  public boolean hasEnded(String asset, Activation activation) {
    return reports.getOrDefault(asset, Map.of()).values().stream()
        .anyMatch(slot -> slot.stopReason() != null && activation.covers(slot.start()));
  }

  @Override
  public void tell(String asset, List<Activation> open) {
    told.put(asset, open);
  }
}
