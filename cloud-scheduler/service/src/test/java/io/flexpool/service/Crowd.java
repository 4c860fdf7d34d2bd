package io.flexpool.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.message.GatewayAccess;
import io.flexpool.message.Messages;
import io.flexpool.message.Status;
import io.flexpool.message.Topic;
import io.flexpool.mqtt.Broker;
import io.flexpool.mqtt.Message;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.mqtt.MqttConnAckMessage;
import io.netty.handler.codec.mqtt.MqttConnectReturnCode;
import io.netty.handler.codec.mqtt.MqttDecoder;
import io.netty.handler.codec.mqtt.MqttEncoder;
import io.netty.handler.codec.mqtt.MqttMessage;
import io.netty.handler.codec.mqtt.MqttMessageBuilders;
import io.netty.handler.codec.mqtt.MqttPubAckMessage;
import io.netty.handler.codec.mqtt.MqttPublishMessage;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.netty.handler.codec.mqtt.MqttSubAckMessage;
import io.netty.handler.codec.mqtt.MqttVersion;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Many MQTT clients on two threads, since Paho takes four for each. As the agent does, each
 * subscribes to one topic after the other, waits 20 seconds for an answer, and tries again with a
 * growing pause.
 */
final class Crowd implements AutoCloseable {
  private static final int PATIENCE_SECONDS = 20;

  /** {@code status} is retained once it has subscribed. */
  record Member(
      String clientId,
      String username,
      String password,
      List<String> topics,
      Optional<Message> status) {
    static Member gateway(String pool, String asset, String password) {
      GatewayAccess access = new GatewayAccess(pool, asset);
      return new Member(
          Topic.clientId(pool, asset),
          access.username(),
          password,
          Stream.concat(access.readable().stream(), access.readableIfAllowed().stream()).toList(),
          Optional.of(
              new Message(
                  new Topic(pool, asset, Topic.Kind.STATUS).name(),
                  Messages.STATUS.encode(new Status(asset, true, "offering", 0, false, 0, "")),
                  true)));
    }
  }

  private final EventLoopGroup threads = new NioEventLoopGroup(2);
  private final URI broker;
  private final SslContext tls;
  private final Set<Member> subscribed = ConcurrentHashMap.newKeySet();
  private final AtomicInteger attempts = new AtomicInteger();

  /** By client, the last payload on each topic. */
  private final Map<Member, Map<String, String>> held = new ConcurrentHashMap<>();

  Crowd(Broker broker, List<Member> members) {
    this(broker.url(), null, members);
  }

  Crowd(URI broker, SslContext tls, List<Member> members) {
    this.broker = broker;
    this.tls = tls;
    members.forEach(member -> connect(member, 500));
  }

  int subscribed() {
    return subscribed.size();
  }

  int attempts() {
    return attempts.get();
  }

  /** How many have last heard something of the wanted kind on a topic that ends so. */
  long holding(String topicEnd, Predicate<String> wanted) {
    return held.values().stream()
        .filter(
            own ->
                own.entrySet().stream()
                    .anyMatch(
                        each -> each.getKey().endsWith(topicEnd) && wanted.test(each.getValue())))
        .count();
  }

  private void connect(Member member, long pauseMs) {
    attempts.incrementAndGet();
    Channel channel =
        new Bootstrap()
            .group(threads)
            .channel(NioSocketChannel.class)
            .handler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel fresh) {
                    if (tls != null) {
                      // Without a host, no session is resumed, as none would be after a server's
                      // restart.
                      SslHandler handler = tls.newHandler(fresh.alloc());
                      handler.setHandshakeTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS);
                      fresh.pipeline().addLast(handler);
                    }
                    fresh
                        .pipeline()
                        .addLast(
                            new MqttDecoder(1 << 20), MqttEncoder.INSTANCE, new Client(member));
                  }
                })
            .connect(broker.getHost(), broker.getPort())
            .channel();
    var unused =
        channel
            .closeFuture()
            .addListener(
                closed -> {
                  subscribed.remove(member);
                  if (!threads.isShuttingDown()) {
                    var unusedRetry =
                        threads.schedule(
                            () -> connect(member, Math.min(2 * pauseMs, 30_000)),
                            ThreadLocalRandom.current().nextLong(pauseMs / 2, pauseMs + 1),
                            TimeUnit.MILLISECONDS);
                  }
                });
  }

  @Override
  public void close() {
    threads.shutdownGracefully(0, 5, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A write that fails ends the connection.
  private final class Client extends SimpleChannelInboundHandler<MqttMessage> {
    private final Member member;
    private int asked;
    private Future<?> deadline;

    Client(Member member) {
      this.member = member;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
      ask(
          context,
          MqttMessageBuilders.connect()
              .protocolVersion(MqttVersion.MQTT_3_1_1)
              .cleanSession(true)
              .keepAlive(600)
              .clientId(member.clientId)
              .username(member.username)
              .password(member.password.getBytes(UTF_8))
              .build());
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, MqttMessage message) {
      if (message instanceof MqttPublishMessage publish) {
        held.computeIfAbsent(member, unused -> new ConcurrentHashMap<>())
            .put(publish.variableHeader().topicName(), publish.payload().toString(UTF_8));
        context.writeAndFlush(
            MqttMessageBuilders.pubAck().packetId(publish.variableHeader().packetId()).build());
      } else if (message instanceof MqttSubAckMessage
          || (message instanceof MqttConnAckMessage answer
              && answer.variableHeader().connectReturnCode()
                  == MqttConnectReturnCode.CONNECTION_ACCEPTED)) {
        deadline.cancel(false);
        if (asked < member.topics.size()) {
          ask(
              context,
              MqttMessageBuilders.subscribe()
                  .addSubscription(MqttQoS.AT_LEAST_ONCE, member.topics.get(asked++))
                  .messageId(asked)
                  .build());
        } else {
          subscribed.add(member);
          member.status.ifPresent(
              status ->
                  context.writeAndFlush(
                      MqttMessageBuilders.publish()
                          .topicName(status.topic())
                          .retained(true)
                          .qos(MqttQoS.AT_LEAST_ONCE)
                          .messageId(asked + 1)
                          .payload(Unpooled.wrappedBuffer(status.payload()))
                          .build()));
        }
      } else if (!(message instanceof MqttPubAckMessage)) {
        context.close();
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      context.close();
    }

    private void ask(ChannelHandlerContext context, MqttMessage message) {
      context.writeAndFlush(message);
      deadline =
          context.executor().schedule(() -> context.close(), PATIENCE_SECONDS, TimeUnit.SECONDS);
    }
  }
}
