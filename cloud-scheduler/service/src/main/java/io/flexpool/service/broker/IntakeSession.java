package io.flexpool.service.broker;

import io.flexpool.message.Messages;
import io.flexpool.message.Receipt;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.Message;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.RedeliveryException;
import io.flexpool.mqtt.Session;
import io.flexpool.service.intake.Intake;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * One of the durable MQTT sessions that share the gateways' offers and reports. Sessions have fixed
 * names and move between replicas, so that none is left to fill up behind a replica that died.
 */
final class IntakeSession implements MqttLink.Listener, AutoCloseable {
  /** As many as the shipped Mosquitto settings let be on their way. */
  private static final int BATCH = 100;

  private final Intake intake;
  private final MqttLink link;
  private volatile long connectedAtNanos = System.nanoTime();

  IntakeSession(Broker broker, String group, int number, Intake intake) {
    this.intake = intake;
    List<String> filters = new ArrayList<>();
    Stream.of(Topic.Kind.OFFER, Topic.Kind.REPORT, Topic.Kind.DIAGNOSIS)
        .forEach(kind -> filters.add("$share/" + group + "/" + kind.filter()));
    // Statuses are not shared: their order matters, and a shared subscription gets no retained
    // ones.
    if (number == 0) {
      filters.add(Topic.Kind.STATUS.filter());
    }
    this.link = new MqttLink(broker, new Session(group + "-" + number, true, filters, null), this);
    link.start();
  }

  @Override
  public void onMessage(String name, byte[] payload) throws RedeliveryException {
    onBatch(List.of(new Message(name, payload, false)));
  }

  @Override
  public int batchSize() {
    return BATCH;
  }

  @Override
  public void onBatch(List<Message> messages) throws RedeliveryException {
    for (Message stored : intake.take(messages)) {
      Topic topic = Topic.parse(stored.topic());
      if (topic.kind() != Topic.Kind.STATUS) {
        // A receipt that is lost only makes the gateway send again.
        var unused =
            link.publish(
                new Topic(topic.pool(), topic.asset(), Topic.Kind.RECEIPT).name(),
                Messages.RECEIPT.encode(Receipt.of(stored.payload())),
                false);
      }
    }
  }

  @Override
  public void onConnected() {
    connectedAtNanos = System.nanoTime();
  }

  boolean hasBeenConnectedFor(Duration time) {
    return link.isConnected() && System.nanoTime() - connectedAtNanos >= time.toNanos();
  }

  @Override
  public void close() {
    link.close();
  }
}
