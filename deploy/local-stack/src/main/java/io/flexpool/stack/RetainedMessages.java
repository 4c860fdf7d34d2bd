package io.flexpool.stack;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.activemq.artemis.api.core.ActiveMQException;
import org.apache.activemq.artemis.api.core.ActiveMQExceptionType;
import org.apache.activemq.artemis.api.core.Message;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.config.WildcardConfiguration;
import org.apache.activemq.artemis.core.postoffice.Binding;
import org.apache.activemq.artemis.core.postoffice.impl.AddressImpl;
import org.apache.activemq.artemis.core.protocol.mqtt.MQTTUtil;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.server.RouteContextList;
import org.apache.activemq.artemis.core.server.RoutingContext;
import org.apache.activemq.artemis.core.server.plugin.ActiveMQServerMessagePlugin;

/**
 * Gives new subscriptions their retained messages, in Artemis' place. Artemis routes a message
 * before it retains it, so a subscription that comes in between gets nothing. It also searches all
 * its queues for each subscription, which a few thousand gateways cannot wait for.
 */
final class RetainedMessages implements ActiveMQServerMessagePlugin {
  private final Map<String, Message> byTopic = new HashMap<>();
  private final ActiveMQServer server;
  private final WildcardConfiguration spelling;

  RetainedMessages(ActiveMQServer server) {
    this.server = server;
    this.spelling = server.getConfiguration().getWildcardConfiguration();
  }

  /** Takes over those that a durable broker has kept from its last run. */
  synchronized void load() {
    for (SimpleString address : server.getPostOffice().getAddresses()) {
      Queue queue =
          address.toString().startsWith(MQTTUtil.MQTT_RETAIN_ADDRESS_PREFIX)
              ? server.locateQueue(address)
              : null;
      if (queue != null) {
        try (var kept = queue.browserIterator()) {
          kept.forEachRemaining(reference -> keep(reference.getMessage()));
        }
      }
    }
  }

  /** By now, the sender's rights have been checked. */
  @Override
  public void beforeMessageRoute(
      Message message, RoutingContext context, boolean direct, boolean rejectDuplicates)
      throws ActiveMQException {
    if (Boolean.TRUE.equals(message.getObjectProperty(MQTTUtil.MQTT_MESSAGE_RETAIN_KEY))) {
      try {
        keepAndCatchUp(message, context);
      } catch (Exception e) {
        throw new ActiveMQException(
            "a message could not be retained", e, ActiveMQExceptionType.INTERNAL_ERROR);
      }
    }
  }

  /**
   * Artemis has chosen the message's queues already. One that was made since has got the one before
   * it.
   */
  private synchronized void keepAndCatchUp(Message message, RoutingContext context)
      throws Exception {
    keep(message);
    Set<Queue> chosen = new HashSet<>();
    for (RouteContextList queues : context.getContexListing().values()) {
      chosen.addAll(queues.getDurableQueues());
      chosen.addAll(queues.getNonDurableQueues());
    }
    for (Binding binding :
        server
            .getPostOffice()
            .getBindingsForAddress(message.getAddressSimpleString())
            .getBindings()) {
      if (binding.getBindable() instanceof Queue queue && !chosen.contains(queue)) {
        send(message, queue);
      }
    }
  }

  private synchronized void keep(Message message) {
    String topic = MQTTUtil.getMqttTopicFromCoreAddress(message.getAddress(), spelling);
    if (message.toCore().getDataBuffer().writerIndex() == 0) {
      byTopic.remove(topic);
    } else {
      byTopic.put(topic, message.copy());
    }
  }

  /** The subscription must stand, so that it gets whatever is routed from now on. */
  synchronized void deliver(String clientId, String filter) throws Exception {
    Queue queue =
        server.locateQueue(MQTTUtil.getCoreQueueFromMqttTopic(filter, clientId, spelling));
    if (queue == null) {
      return;
    }
    for (Message message : matching(filter)) {
      send(message, queue);
    }
  }

  private void send(Message message, Queue queue) throws Exception {
    Message copy = message.copy(server.getStorageManager().generateID());
    copy.putStringProperty(MQTTUtil.MQTT_MESSAGE_RETAIN_INITIAL_DISTRIBUTION_KEY, (String) null);
    MQTTUtil.sendMessageDirectlyToQueue(
        server.getStorageManager(), server.getPostOffice(), copy, queue, null);
  }

  private List<Message> matching(String filter) {
    if (!filter.contains("+") && !filter.contains("#")) {
      return Stream.ofNullable(byTopic.get(filter)).toList();
    }
    AddressImpl wanted = address(filter);
    return byTopic.entrySet().stream()
        .filter(each -> address(each.getKey()).matches(wanted))
        .map(Map.Entry::getValue)
        .toList();
  }

  private AddressImpl address(String topic) {
    return new AddressImpl(
        SimpleString.of(MQTTUtil.getCoreAddressFromMqttTopic(topic, spelling)), spelling);
  }
}
