package io.flexpool.agent.store;

import io.flexpool.agent.device.Ledger;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import java.io.IOException;
import java.util.stream.Collectors;

/** Keeps the {@link Ledger} in the state folder. */
public record LedgerFile(StateFolder folder) implements Ledger.Keeper {
  private static final String NAME = "device.json";

  public Ledger load() throws IOException {
    return folder.read(NAME, LedgerFile::read).orElse(Ledger.EMPTY);
  }

  @Override
  public void keep(Ledger ledger) throws IOException {
    JsonBuilder normals = new JsonBuilder();
    ledger.normals().forEach((name, value) -> normals.put(name, value.doubleValue()));
    folder.write(
        NAME,
        new JsonBuilder()
            .put("normals", normals)
            .put("writes", ledger.writes(), at -> new JsonBuilder().put("at", at)));
  }

  private static Ledger read(JsonObject json) {
    JsonObject normals = json.object("normals");
    return new Ledger(
        normals.names().stream().collect(Collectors.toMap(name -> name, normals::number)),
        json.list("writes", write -> write.instant("at")));
  }
}
