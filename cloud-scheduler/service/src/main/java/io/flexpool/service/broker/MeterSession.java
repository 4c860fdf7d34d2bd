package io.flexpool.service.broker;

import io.flexpool.message.LoadTopic;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.MqttLink;
import io.flexpool.mqtt.RedeliveryException;
import io.flexpool.mqtt.Session;
import io.flexpool.service.intake.MeterIntake;

/**
 * The durable MQTT session that hears the meters. It is apart from the gateways', so that no
 * reading waits behind their offers.
 */
final class MeterSession implements MqttLink.Listener, AutoCloseable {
  private final MeterIntake intake;
  private final FeedbackSender feedback;
  private final MqttLink link;

  MeterSession(Broker broker, String group, MeterIntake intake, FeedbackSender feedback) {
    this.intake = intake;
    this.feedback = feedback;
    this.link =
        new MqttLink(broker, new Session(group + "-meters", true, LoadTopic.FILTERS, null), this);
    link.start();
  }

  @Override
  public void onMessage(String topic, byte[] payload) throws RedeliveryException {
    // An empty payload is how MQTT clears a retained message.
    if (payload.length > 0) {
      feedback.send(topic, intake.take(topic, payload));
    }
  }

  /** It was heard when it was new. */
  @Override
  public void onRetained(String topic, byte[] payload) {}

  @Override
  public void close() {
    link.close();
  }
}
