package io.flexpool.service;

import io.flexpool.json.JsonBuilder;
import io.flexpool.mqtt.Broker;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Peer;
import java.time.Instant;

/** A running service, as tests reach it. */
interface Deployment {
  ApiClient api();

  /** With the service's own login, which may use every topic. */
  Broker broker();

  default Peer peer(String... filters) throws InterruptedException {
    return new Peer(broker(), filters);
  }

  default void setClock(Instant now) throws Exception {
    api().put("clock", new JsonBuilder().put("now", now)).orFail();
  }
}
