package io.flexpool.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Peer;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.time.Instant;

/** A running service, as tests reach it. */
interface Deployment {
  ApiClient api();

  /** With the service's own login, which may use every topic. */
  Broker broker();

  Connection database() throws Exception;

  /** The first column of a query's one row. */
  default long count(String query) throws Exception {
    try (Connection connection = database();
        Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery(query)) {
      assertThat(row.next()).isTrue();
      return row.getLong(1);
    }
  }

  /**
   * Puts a message at the head of the outbox that is too large for the broker, and returns its
   * topic.
   */
  default String queueRefusedMessage(TestPool pool) throws Exception {
    String topic = Topic.forecast(pool.id);
    count(
        "insert into outbox (key, topic, revision, payload, expires_at, sent) values ('%s', '%<s', 1, repeat('x', 1100000), '2100-01-01', false) returning 1"
            .formatted(topic));
    return topic;
  }

  default Peer peer(String... filters) throws InterruptedException {
    return new Peer(broker(), filters);
  }

  default void setClock(Instant now) throws Exception {
    api().put("clock", new JsonBuilder().put("now", now)).orFail();
  }
}
