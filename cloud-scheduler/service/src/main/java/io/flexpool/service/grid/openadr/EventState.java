package io.flexpool.service.grid.openadr;

import io.flexpool.service.storage.ConversationRow;
import java.util.stream.Stream;

/** Where an event stands. The operator may change one at any time, which has it judged anew. */
public enum EventState implements ConversationRow.ProtocolState {
  NEW(ConversationRow.State.WAITING),
  NEEDS_APPROVAL(ConversationRow.State.NEEDS_APPROVAL),
  /** It is followed. */
  ACTIVE(ConversationRow.State.ACTIVE),
  /** By us. */
  REFUSED(ConversationRow.State.REFUSED),
  /** By the grid operator. */
  CANCELLED(ConversationRow.State.CANCELLED),
  DONE(ConversationRow.State.DONE),
  /** It ended while it needed approval. */
  EXPIRED(ConversationRow.State.EXPIRED);

  private final ConversationRow.State stored;

  EventState(ConversationRow.State stored) {
    this.stored = stored;
  }

  public static EventState of(ConversationRow row) {
    return of(row.state());
  }

  @Override
  public ConversationRow.State stored() {
    return stored;
  }

  @Override
  public boolean mayFollow(ConversationRow.State state) {
    EventState before = of(state);
    return switch (this) {
      case NEW -> false;
      case NEEDS_APPROVAL, ACTIVE, REFUSED, CANCELLED -> true;
      case DONE -> before == ACTIVE;
      case EXPIRED -> before == NEEDS_APPROVAL;
    };
  }

  private static EventState of(ConversationRow.State state) {
    return Stream.of(values()).filter(each -> each.stored == state).findFirst().orElseThrow();
  }
}
