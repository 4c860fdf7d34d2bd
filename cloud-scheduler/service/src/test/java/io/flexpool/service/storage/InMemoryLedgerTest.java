package io.flexpool.service.storage;

import io.flexpool.message.Activation;
import io.flexpool.message.Offer;
import io.flexpool.message.SlotReport;
import io.flexpool.planner.cycle.InMemoryLedger;
import io.flexpool.planner.cycle.Ledger;
import io.flexpool.service.operation.rules.MemoryGateways;
import java.util.List;

class InMemoryLedgerTest extends LedgerContract {
  private final MemoryGateways gateways = new MemoryGateways();
  private final InMemoryLedger ledger = new InMemoryLedger(gateways, clock);

  @Override
  Ledger ledger() {
    return ledger;
  }

  @Override
  void offer(Offer offer) {
    gateways.assets.add(offer.asset());
    ledger.take(offer);
  }

  @Override
  void report(String asset, SlotReport slot) {
    gateways.report(asset, slot);
  }

  @Override
  void optOut(String asset) {
    gateways.assets.add(asset);
    gateways.away.add(asset);
  }

  @Override
  void revoke(String asset) {
    gateways.revoked.add(asset);
  }

  @Override
  List<Activation> told(String asset) {
    return gateways.told.get(asset);
  }
}
