package io.flexpool.stack;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.HttpRequestEncoder;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Takes TLS connections on one port, and passes them on to a port on loopback. */
final class TlsProxy implements AutoCloseable {
  /** As long as a gateway waits. Netty's 10 s would throw away a crowd's half-done handshakes. */
  private static final long HANDSHAKE_MS = 20_000;

  /** What is spoken inside. */
  enum Protocol {
    HTTP,
    MQTT
  }

  // Each port has its own threads, so that a crowd of gateways does not hold up the dashboard.
  private final EventLoopGroup threads =
      new NioEventLoopGroup(
          Runtime.getRuntime().availableProcessors(), new DefaultThreadFactory("tls", true));
  private final Protocol protocol;
  private final int port;
  private final CompletableFuture<Integer> target = new CompletableFuture<>();
  private final Channel listener;
  private volatile SslContext context;

  /** Takes the port at once. Connections wait until {@link #passOnTo}. */
  TlsProxy(Protocol protocol, InetSocketAddress address, ServerIdentity identity)
      throws IOException {
    this.protocol = protocol;
    this.context = context(identity);
    ChannelFuture bound =
        new ServerBootstrap()
            .group(threads)
            .channel(NioServerSocketChannel.class)
            .option(ChannelOption.SO_BACKLOG, 4096)
            .option(ChannelOption.AUTO_READ, false)
            .childOption(ChannelOption.SO_KEEPALIVE, true)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel client) {
                    accept(client);
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      var unused = threads.shutdownGracefully(0, 0, TimeUnit.SECONDS);
      throw new IOException(
          "cannot use port "
              + address.getPort()
              + " for "
              + protocol
              + " over TLS: "
              + bound.cause().getMessage(),
          bound.cause());
    }
    listener = bound.channel();
    port = ((InetSocketAddress) listener.localAddress()).getPort();
  }

  int port() {
    return port;
  }

  void passOnTo(int loopbackPort) {
    target.complete(loopbackPort);
    listener.config().setAutoRead(true);
  }

  /** For the connections to come. */
  void use(ServerIdentity identity) throws IOException {
    context = context(identity);
  }

  private static SslContext context(ServerIdentity identity) throws IOException {
    return SslContextBuilder.forServer(identity.key(), identity.chain())
        .protocols("TLSv1.3", "TLSv1.2")
        .build();
  }

  private void accept(Channel client) {
    SslHandler tls = context.newHandler(client.alloc());
    tls.setHandshakeTimeoutMillis(HANDSHAKE_MS);
    client.config().setAutoRead(false);
    ChannelFuture connected =
        new Bootstrap()
            .group(client.eventLoop())
            .channel(NioSocketChannel.class)
            .handler(new Relay(client))
            .connect(Loopback.HOST, target.join());
    Channel server = connected.channel();
    var unused =
        connected.addListener(
            done -> {
              if (!done.isSuccess()) {
                var unusedClosing = client.close();
                return;
              }
              client.pipeline().addLast(tls);
              if (protocol == Protocol.HTTP) {
                client.pipeline().addLast(new HttpRequestDecoder());
                server.pipeline().addLast(new HttpRequestEncoder());
              }
              client.pipeline().addLast(new Relay(server));
              client.config().setAutoRead(true);
            });
  }

  @Override
  public void close() {
    threads.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  /** Writes to the other end what it reads, no faster than that takes it. */
  private static final class Relay extends ChannelInboundHandlerAdapter {
    private final Channel other;

    Relay(Channel other) {
      this.other = other;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
      if (message instanceof HttpObject part && part.decoderResult().isFailure()) {
        ReferenceCountUtil.release(message);
        var unused = context.close();
        return;
      }
      if (message instanceof HttpRequest request) {
        request.headers().set("X-Forwarded-Proto", "https");
      }
      var unused = other.writeAndFlush(message).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
      other.config().setAutoRead(context.channel().isWritable());
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      var unused =
          other.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      var unused = context.close();
    }
  }
}
