package io.flexpool.service.grid.uftp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.Text;
import io.flexpool.protocols.uftp.Incoming;
import io.flexpool.protocols.uftp.Isp;
import io.flexpool.protocols.uftp.PowerMeaning;
import io.flexpool.series.SlotValues;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.grid.contract.PowerText;
import io.flexpool.service.storage.ConversationRow;
import java.util.List;
import java.util.function.ToLongFunction;

/** Says in words what a UFTP request or order asks. */
public final class UftpText {
  private UftpText() {}

  /** The message that began a conversation. */
  public static Incoming source(ConversationRow row) {
    return Incoming.read(row.source.getBytes(UTF_8));
  }

  /** {@code baselineKw} is empty where it is not known. */
  public static String of(Contract contract, Incoming message, SlotValues baselineKw) {
    List<Isp> isps =
        message.scope().stream()
            .flatMap(scope -> scope.isps().stream())
            .filter(Isp::requested)
            .toList();
    if (isps.isEmpty()) {
      return "";
    }
    return switch (meaning(contract, message, baselineKw)) {
      case OFFSET ->
          offsets(
              SlotValues.of(
                  isps.stream()
                      .mapToDouble(
                          isp ->
                              (isp.maxW() < 0 || isp.minW() == 0 ? isp.maxW() : isp.minW())
                                  / 1000.0)
                      .toArray()),
              contract,
              message);
      case UPPER_LIMIT -> "Draw at most " + kw(isps, Isp::maxW);
      case LOWER_LIMIT -> "Draw at least " + kw(isps, Isp::minW);
      case FEED_IN_LIMIT -> "Feed in at most " + kw(isps, isp -> Math.max(-isp.minW(), 0));
    };
  }

  static PowerMeaning meaning(Contract contract, Incoming message, SlotValues baselineKw) {
    List<Isp> isps = message.scope().orElseThrow().isps();
    return message.content() instanceof Incoming.FlexOrder
        ? PowerMeaning.ofOrder(isps, contract.market())
        : PowerMeaning.ofRequest(isps, contract.market(), baselineKw);
  }

  private static String offsets(SlotValues kw, Contract contract, Incoming message) {
    double largestKw = kw.map(Math::abs).max();
    double maxKw = contract.settings().maxKw();
    return largestKw == 0
        ? "Draw as usual."
        : "Draw "
            + PowerText.offsets(kw)
            + "."
            + (largestKw > maxKw && message.content() instanceof Incoming.FlexRequest
                ? " That is cut to the contract's " + Text.number(maxKw) + " kW."
                : "");
  }

  private static String kw(List<Isp> isps, ToLongFunction<Isp> watts) {
    return PowerText.range(isps.stream().mapToDouble(isp -> watts.applyAsLong(isp) / 1000.0))
        + " kW.";
  }
}
