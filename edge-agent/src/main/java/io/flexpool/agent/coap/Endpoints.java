package io.flexpool.agent.coap;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.message.Codec;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.eclipse.californium.core.config.CoapConfig;
import org.eclipse.californium.core.network.CoapEndpoint;
import org.eclipse.californium.elements.config.Configuration;
import org.eclipse.californium.elements.config.UdpConfig;
import org.eclipse.californium.scandium.DTLSConnector;
import org.eclipse.californium.scandium.config.DtlsConfig;
import org.eclipse.californium.scandium.config.DtlsConnectorConfig;
import org.eclipse.californium.scandium.dtls.pskstore.AdvancedMultiPskStore;
import org.eclipse.californium.scandium.dtls.pskstore.AdvancedSinglePskStore;

/** Californium's endpoints, sized for a handful of peers instead of its default 150,000. */
final class Endpoints {
  static final int MAX_BODY_BYTES = Codec.MAX_BYTES;

  private static final int MAX_PEERS = 32;

  private Endpoints() {}

  static Configuration configuration() {
    // Built by hand, because the standard one writes a properties file to the working directory.
    Configuration config =
        new Configuration(CoapConfig.DEFINITIONS, UdpConfig.DEFINITIONS, DtlsConfig.DEFINITIONS)
            .set(CoapConfig.MAX_ACTIVE_PEERS, MAX_PEERS)
            .set(CoapConfig.MAX_RESOURCE_BODY_SIZE, MAX_BODY_BYTES)
            .set(CoapConfig.MAX_SERVER_OBSERVES, MAX_PEERS)
            .set(CoapConfig.PROTOCOL_STAGE_THREAD_COUNT, 1)
            .set(UdpConfig.UDP_RECEIVER_THREAD_COUNT, 1)
            .set(UdpConfig.UDP_SENDER_THREAD_COUNT, 1)
            .set(DtlsConfig.DTLS_MAX_CONNECTIONS, MAX_PEERS)
            .set(DtlsConfig.DTLS_STALE_CONNECTION_THRESHOLD, 10, TimeUnit.SECONDS)
            .set(DtlsConfig.DTLS_RECEIVER_THREAD_COUNT, 1)
            .set(DtlsConfig.DTLS_CONNECTOR_THREAD_COUNT, 1);
    Configuration.setStandard(config);
    return config;
  }

  static CoapEndpoint plainClient() {
    return CoapEndpoint.builder().setConfiguration(configuration()).build();
  }

  static CoapEndpoint secureClient(Psk psk) {
    return secure(
        DtlsConfig.DtlsRole.CLIENT_ONLY,
        builder ->
            builder.setAdvancedPskStore(
                new AdvancedSinglePskStore(psk.identity(), psk.secret().getBytes(UTF_8))));
  }

  static CoapEndpoint secureServer(InetSocketAddress address, Psk psk) {
    AdvancedMultiPskStore keys = new AdvancedMultiPskStore();
    keys.setKey(psk.identity(), psk.secret().getBytes(UTF_8));
    return secure(
        DtlsConfig.DtlsRole.SERVER_ONLY,
        builder -> builder.setAddress(address).setAdvancedPskStore(keys));
  }

  private static CoapEndpoint secure(
      DtlsConfig.DtlsRole role, UnaryOperator<DtlsConnectorConfig.Builder> details) {
    Configuration config = configuration().set(DtlsConfig.DTLS_ROLE, role);
    return CoapEndpoint.builder()
        .setConfiguration(config)
        .setConnector(new DTLSConnector(details.apply(DtlsConnectorConfig.builder(config)).build()))
        .build();
  }
}
