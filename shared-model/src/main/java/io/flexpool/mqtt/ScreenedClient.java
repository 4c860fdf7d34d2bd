package io.flexpool.mqtt;

import io.flexpool.message.Codec;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.internal.NetworkModule;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** A Paho client that reads through a {@link PacketScreen}. */
final class ScreenedClient extends MqttAsyncClient {
  private final Map<Long, byte[]> payloads = new ConcurrentHashMap<>();
  private final AtomicLong tickets = new AtomicLong();

  ScreenedClient(String url, String clientId) throws MqttException {
    super(url, clientId, new MemoryPersistence());
  }

  @Override
  protected NetworkModule[] createNetworkModules(String address, MqttConnectOptions options)
      throws MqttException {
    return Arrays.stream(super.createNetworkModules(address, options))
        .map(network -> new Screened(network, this::ticketFor))
        .toArray(NetworkModule[]::new);
  }

  /** Call it once for each message that arrives. */
  byte[] takePayload(MqttMessage message) {
    return Objects.requireNonNull(payloads.remove(ByteBuffer.wrap(message.getPayload()).getLong()));
  }

  private byte[] ticketFor(byte[] payload) {
    long ticket = tickets.incrementAndGet();
    payloads.put(ticket, payload);
    return ByteBuffer.allocate(Long.BYTES).putLong(ticket).array();
  }

  private record Screened(NetworkModule network, UnaryOperator<byte[]> ticketFor)
      implements NetworkModule {
    @Override
    public void start() throws IOException, MqttException {
      network.start();
    }

    @Override
    public InputStream getInputStream() throws IOException {
      return new PacketScreen(network.getInputStream(), Codec.MAX_BYTES + 1, ticketFor);
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
      return network.getOutputStream();
    }

    @Override
    public void stop() throws IOException {
      network.stop();
    }

    @Override
    public String getServerURI() {
      return network.getServerURI();
    }
  }
}
