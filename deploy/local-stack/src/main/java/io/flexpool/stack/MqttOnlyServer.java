package io.flexpool.stack;

import java.util.List;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.server.BindingQueryResult;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.server.impl.ActiveMQServerImpl;
import org.apache.activemq.artemis.spi.core.security.ActiveMQSecurityManager;

/** Artemis for MQTT alone. */
final class MqttOnlyServer extends ActiveMQServerImpl {
  private static final BindingQueryResult CREATE_WHAT_IS_MISSING =
      new BindingQueryResult(
          false, null, List.of(), true, true, false, -1, false, false, null, false, 0, -1L);

  MqttOnlyServer(Configuration config, ActiveMQSecurityManager access) {
    super(config, access);
  }

  /**
   * Each new subscription asks this, only to learn whether its queue may be created. Artemis would
   * search all queues for the rest of the answer. The client's rights are checked afterwards.
   */
  @Override
  public BindingQueryResult bindingQuery(SimpleString address, boolean newFqqn) {
    return CREATE_WHAT_IS_MISSING;
  }

  /**
   * Each subscription comes with a filter that keeps Artemis' own addresses out of a wildcard.
   * Parsing it costs a fifth of a subscription, and a single topic has no use for it.
   */
  @Override
  public Queue createQueue(QueueConfiguration queue, boolean ignoreIfExists) throws Exception {
    if (queue.getAddress() != null
        && !getConfiguration().getWildcardConfiguration().isWild(queue.getAddress())) {
      queue.setFilterString((SimpleString) null);
    }
    return super.createQueue(queue, ignoreIfExists);
  }
}
