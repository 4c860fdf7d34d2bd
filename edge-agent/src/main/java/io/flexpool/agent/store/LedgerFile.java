package io.flexpool.agent.store;

import io.flexpool.agent.device.Ledger;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Keeps the {@link Ledger} in the state folder, twice: the owner's settings are nowhere else. */
public record LedgerFile(StateFolder folder) implements Ledger.Keeper {
  private static final String NAME = "device.json";
  private static final String COPY = "device-copy.json";

  public Ledger load() throws IOException {
    Optional<Ledger> ledger = folder.read(NAME, LedgerFile::read);
    return ledger.isPresent()
        ? ledger.get()
        : folder.read(COPY, LedgerFile::read).orElse(Ledger.EMPTY);
  }

  /** After {@link #load}: whether there was a ledger, and nothing of it could be read. */
  public boolean isLost() {
    return folder.isLost(NAME) && (folder.isLost(COPY) || !folder.has(COPY));
  }

  @Override
  public void keep(Ledger ledger) throws IOException {
    JsonBuilder json =
        new JsonBuilder()
            .put("normals", write(ledger.normals()))
            .put("writes", ledger.writes(), at -> new JsonBuilder().put("at", at))
            .put("taken", write(ledger.taken()));
    folder.write(COPY, json);
    folder.write(NAME, json);
  }

  private static JsonBuilder write(Map<String, Double> values) {
    JsonBuilder json = new JsonBuilder();
    values.forEach((name, value) -> json.put(name, value.doubleValue()));
    return json;
  }

  private static Ledger read(JsonObject json) {
    return new Ledger(
        values(json.object("normals")),
        json.list("writes", write -> write.instant("at")),
        json.has("taken") ? values(json.object("taken")) : Map.of());
  }

  private static Map<String, Double> values(JsonObject json) {
    return json.names().stream().collect(Collectors.toMap(name -> name, json::number));
  }
}
