package io.flexpool.service.grid.openadr;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Text;
import io.flexpool.protocols.openadr.Event;
import io.flexpool.protocols.openadr.Signal;
import io.flexpool.series.SlotValues;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.grid.contract.PowerText;
import io.flexpool.service.storage.ConversationRow;
import java.util.stream.Collectors;

/** Says in words what an event asks. */
public final class EventText {
  private EventText() {}

  /** Empty for one that cannot be read, whose note says why. */
  public static String of(Contract contract, ConversationRow row) {
    try {
      Event event = Events.read(contract, row, row.source);
      return event.signals().stream()
          .map(signal -> of(signal, values(event, signal), contract.settings().maxKw()))
          .collect(Collectors.joining(" "));
    } catch (BadInputException unreadable) {
      return "";
    }
  }

  /** Whether it would raise the pool by a sign that operators use both ways. */
  static boolean hangsOnSign(Event event) {
    return event.signals().stream()
        .anyMatch(
            signal ->
                signal.type() == Signal.Type.DISPATCH_SETPOINT_RELATIVE
                    && values(event, signal).max() > 0);
  }

  private static String of(Signal signal, SlotValues values, double maxKw) {
    String range = PowerText.range(values.stream());
    String most = Text.number(maxKw);
    return switch (signal.type()) {
      case IMPORT_CAPACITY_LIMIT ->
          "Draw at most %s kW. The contract lowers the pool by up to %s kW for that."
              .formatted(range, most);
      case DISPATCH_SETPOINT ->
          "Draw %s kW. The contract moves the pool by up to %s kW for that.".formatted(range, most);
      case PRICE -> "Energy costs %s %s per MWh.".formatted(range, signal.currency());
      case DISPATCH_SETPOINT_RELATIVE, SIMPLE -> {
        double largestKw = values.map(Math::abs).max();
        yield largestKw == 0
            ? "Draw as usual."
            : "Draw "
                + PowerText.offsets(values)
                + "."
                + (largestKw > maxKw ? " That is cut to the contract's " + most + " kW." : "");
      }
    };
  }

  private static SlotValues values(Event event, Signal signal) {
    return SlotValues.of(
        event.timeline().intervals().stream()
            .flatMapToDouble(
                each ->
                    each.payloads().getOrDefault(signal.type().name(), SlotValues.of()).stream())
            .map(signal.convert())
            .toArray());
  }
}
