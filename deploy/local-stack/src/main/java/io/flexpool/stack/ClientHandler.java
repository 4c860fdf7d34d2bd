package io.flexpool.stack;

import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.mqtt.MqttConnectMessage;
import io.netty.handler.codec.mqtt.MqttDecoder;
import io.netty.handler.codec.mqtt.MqttSubAckMessage;
import io.netty.handler.codec.mqtt.MqttSubscribeMessage;
import io.netty.handler.codec.mqtt.MqttSubscribePayload;
import io.netty.handler.codec.mqtt.MqttSubscriptionOption;
import io.netty.handler.codec.mqtt.MqttSubscriptionOption.RetainedHandlingPolicy;
import io.netty.handler.codec.mqtt.MqttTopicSubscription;
import io.netty.handler.traffic.ChannelTrafficShapingHandler;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyConnection;
import org.apache.activemq.artemis.spi.core.protocol.RemotingConnection;

/** Stands between one MQTT connection and Artemis, for the limits and the retained messages. */
final class ClientHandler extends ChannelDuplexHandler {
  /** Artemis only announces its limit, and only to clients of MQTT 5. */
  static final int MAX_PACKET_BYTES = 1 << 20;

  /** More than this is read more slowly, so that one gateway cannot fill the broker. */
  private static final int GATEWAY_BYTES_PER_SECOND = 256 << 10;

  private static final int FIRST_FAILURE_CODE = 0x80;

  private final RemotingConnection connection;
  private final RetainedMessages retained;
  private final CompletableFuture<?> open;
  private final Map<Integer, List<MqttTopicSubscription>> unanswered = new HashMap<>();

  private ClientHandler(
      RemotingConnection connection, RetainedMessages retained, CompletableFuture<?> open) {
    this.connection = connection;
    this.retained = retained;
    this.open = open;
  }

  /** For a connection of which nothing has been decoded yet. A gateway waits until {@code open}. */
  static void install(
      RemotingConnection connection, RetainedMessages retained, CompletableFuture<?> open) {
    ChannelPipeline pipeline =
        ((NettyConnection) connection.getTransportConnection()).getChannel().pipeline();
    pipeline.replace(MqttDecoder.class, "decoder", new MqttDecoder(MAX_PACKET_BYTES));
    pipeline.addAfter("decoder", "client", new ClientHandler(connection, retained, open));
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (message instanceof MqttConnectMessage connect
        && connect.decoderResult().isSuccess()
        && !BrokerAccess.SERVICE.equals(connect.payload().userName())) {
      context.pipeline().addFirst(new ChannelTrafficShapingHandler(0, GATEWAY_BYTES_PER_SECOND));
      if (open.isDone()) {
        context.fireChannelRead(message);
      } else {
        var unused = open.thenRunAsync(() -> passOn(context, message), context.executor());
      }
    } else if (message instanceof MqttSubscribeMessage subscribe
        && subscribe.decoderResult().isSuccess()) {
      List<MqttTopicSubscription> asked = subscribe.payload().topicSubscriptions();
      unanswered.put(subscribe.variableHeader().messageId(), asked);
      context.fireChannelRead(
          new MqttSubscribeMessage(
              subscribe.fixedHeader(),
              subscribe.idAndPropertiesVariableHeader(),
              new MqttSubscribePayload(
                  asked.stream().map(ClientHandler::withoutRetained).toList())));
    } else {
      context.fireChannelRead(message);
    }
  }

  private static void passOn(ChannelHandlerContext context, Object message) {
    if (context.channel().isActive()) {
      context.fireChannelRead(message);
    }
  }

  @Override
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise)
      throws Exception {
    var unused = context.write(message, promise);
    if (message instanceof MqttSubAckMessage answer) {
      List<MqttTopicSubscription> asked =
          Objects.requireNonNullElse(
              unanswered.remove(answer.variableHeader().messageId()), List.of());
      for (int i = 0; i < asked.size(); i++) {
        MqttTopicSubscription each = asked.get(i);
        if (answer.payload().reasonCodes().get(i) < FIRST_FAILURE_CODE
            && !each.topicFilter().startsWith("$share/")
            && each.option().retainHandling() != RetainedHandlingPolicy.DONT_SEND_AT_SUBSCRIBE) {
          retained.deliver(connection.getClientID(), each.topicFilter());
        }
      }
    }
  }

  private static MqttTopicSubscription withoutRetained(MqttTopicSubscription asked) {
    MqttSubscriptionOption option = asked.option();
    return new MqttTopicSubscription(
        asked.topicFilter(),
        new MqttSubscriptionOption(
            option.qos(),
            option.isNoLocal(),
            option.isRetainAsPublished(),
            RetainedHandlingPolicy.DONT_SEND_AT_SUBSCRIBE));
  }
}
