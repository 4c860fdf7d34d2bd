package io.flexpool.service.grid.uftp;

import io.flexpool.protocols.openadr.ReportRequest;
import io.flexpool.protocols.uftp.Outgoing;
import io.flexpool.series.SlotValues;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.grid.contract.PoolFigures;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.ConversationRow;
import io.flexpool.service.storage.GridMessageRow;
import io.flexpool.service.storage.OfferRow;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Tells a UFTP operator what the pool will draw today and tomorrow. */
@Singleton
class Prognoses {
  /** A new revision is sent once a slot to come has moved by this share of the day's highest. */
  private static final double CHANGE = 0.02;

  /** The last revision. */
  record Sent(String messageId, SlotValues powerKw) {}

  private final PoolFigures figures;
  private final Clock clock;

  Prognoses(PoolFigures figures, Clock clock) {
    this.figures = figures;
    this.clock = clock;
  }

  Optional<Sent> last(Contract contract, PoolDay day) {
    return ConversationRow.of(contract.row().id, key(day))
        .map(row -> new Sent(Objects.requireNonNull(row.messageId), SlotValues.of(row.powerKw)));
  }

  void sendIfChanged(Contract contract) {
    if (Boolean.FALSE.equals(contract.uftp().prognoses())) {
      return;
    }
    Instant now = clock.instant();
    LocalDate today = contract.pool().today(now).date();
    List<ConversationRow> offered = ConversationRow.in(contract.row().id, UftpState.OFFERED);
    for (int ahead = 0; ahead <= PoolDay.MAX_DAYS_AHEAD; ahead++) {
      PoolDay day = contract.pool().day(today.plusDays(ahead));
      // While an offer is open, the plan holds what has not been ordered.
      if (OfferRow.haveGathered(day, now)
          && offered.stream().noneMatch(row -> day.date().equals(row.day))) {
        sendIfChanged(contract, day, now);
      }
    }
  }

  private void sendIfChanged(Contract contract, PoolDay day, Instant now) {
    SlotValues kw = figures.of(contract).kw(ReportRequest.Figure.FORECAST, day);
    int open = figures.openSlot(day);
    if (last(contract, day)
        .filter(
            sent ->
                IntStream.range(open, kw.size())
                    .allMatch(
                        t ->
                            Math.abs(kw.get(t) - sent.powerKw.get(t))
                                <= CHANGE * kw.map(Math::abs).max()))
        .isPresent()) {
      return;
    }

    ConversationRow row = contract.conversation(key(day), ConversationRow.Kind.PROGNOSIS);
    long revision = GridMessageRow.countSent(row.id) + 1;
    row.title = "D-Prognosis, revision " + revision;
    row.day = day.date();
    row.powerKw = kw.toArray();
    row.become(UftpState.WAITING, "");
    row.messageId =
        Contract.send(
            row, new Outgoing(contract.market(), now).prognosis(day.date(), revision, kw), now);
  }

  private static String key(PoolDay day) {
    return "prognosis " + day.date();
  }
}
