package io.flexpool.service.grid.uftp;

import io.flexpool.service.storage.ConversationRow;
import java.util.Set;
import java.util.stream.Stream;

/** Where a UFTP conversation stands. An offer or an order that has ended stays ended. */
public enum UftpState implements ConversationRow.ProtocolState {
  /** For the homes' offers, or for an answer. */
  WAITING(ConversationRow.State.WAITING),
  NEEDS_APPROVAL(ConversationRow.State.NEEDS_APPROVAL),
  OFFERED(ConversationRow.State.OFFERED),
  ORDERED(ConversationRow.State.ORDERED),
  SETTLED(ConversationRow.State.SETTLED),
  DISPUTED(ConversationRow.State.DISPUTED),
  /** A prognosis or a test was accepted. */
  DONE(ConversationRow.State.DONE),
  /** By us. */
  REFUSED(ConversationRow.State.REFUSED),
  /** By the grid operator. */
  REJECTED(ConversationRow.State.REJECTED),
  CANCELLED(ConversationRow.State.CANCELLED),
  REVOKED(ConversationRow.State.REVOKED),
  EXPIRED(ConversationRow.State.EXPIRED);

  private final ConversationRow.State stored;

  UftpState(ConversationRow.State stored) {
    this.stored = stored;
  }

  public static UftpState of(ConversationRow row) {
    return of(row.state());
  }

  @Override
  public ConversationRow.State stored() {
    return stored;
  }

  @Override
  public boolean mayFollow(ConversationRow.State state) {
    UftpState before = of(state);
    return switch (this) {
      // A prognosis begins again with each revision.
      case WAITING -> Set.of(WAITING, NEEDS_APPROVAL, DONE, REJECTED).contains(before);
      case NEEDS_APPROVAL, OFFERED -> before == WAITING;
      case ORDERED -> before == WAITING || before == OFFERED;
      case SETTLED, DISPUTED -> Set.of(WAITING, ORDERED, SETTLED, DISPUTED).contains(before);
      case DONE -> Set.of(WAITING, DONE, REJECTED).contains(before);
      case REJECTED -> Set.of(WAITING, DONE, REJECTED, OFFERED).contains(before);
      case REFUSED, CANCELLED -> before == WAITING || before == NEEDS_APPROVAL;
      case REVOKED, EXPIRED -> before == OFFERED;
    };
  }

  private static UftpState of(ConversationRow.State state) {
    return Stream.of(values()).filter(each -> each.stored == state).findFirst().orElseThrow();
  }
}
