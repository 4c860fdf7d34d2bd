package io.flexpool.service.grid;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.series.SlotValues;
import io.flexpool.service.grid.contract.Contract;
import io.flexpool.service.grid.openadr.EventText;
import io.flexpool.service.grid.uftp.UftpText;
import io.flexpool.service.storage.ConversationRow;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What a grid operator asks in a conversation.
 *
 * @param reference the operator's own: an event's id, or that of the message that began it
 * @param version changes with the message, and with how the contract has it read
 */
public record Asked(String text, @Nullable String reference, String version) {
  public static Asked of(Contract contract, ConversationRow row) {
    String text =
        switch (row.kind) {
          case EVENT -> EventText.of(contract, row);
          case REQUEST, ORDER ->
              row.asked.isEmpty()
                  ? UftpText.of(contract, UftpText.source(row), SlotValues.of())
                  : row.asked;
          case PROGNOSIS, SETTLEMENT, TEST, OTHER -> "";
        };
    String reference =
        row.kind == ConversationRow.Kind.EVENT
            ? row.key
            : row.source.isEmpty() ? null : UftpText.source(row).id();
    return new Asked(
        text, reference, UUID.nameUUIDFromBytes((row.source + text).getBytes(UTF_8)).toString());
  }
}
