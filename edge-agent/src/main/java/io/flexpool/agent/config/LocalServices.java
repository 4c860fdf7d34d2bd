package io.flexpool.agent.config;

import io.flexpool.agent.internal.config.BrokerSection;
import io.flexpool.agent.internal.config.CoapSource;
import io.flexpool.agent.internal.config.Section;
import io.flexpool.input.Checks;
import java.net.InetSocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads the sections of what a gateway serves inside its building. Each is null where absent. */
final class LocalServices {
  private static final int MIN_CODE_CHARS = 6;

  private LocalServices() {}

  static AgentConfig.@Nullable CoapService coap(Section config) {
    Section section =
        config.section("coap_server").allowing("address", "port", "psk_identity", "psk_secret");
    return config.has("coap_server")
        ? new AgentConfig.CoapService(
            address(section, "127.0.0.1", 5684), CoapSource.readPsk(section))
        : null;
  }

  static AgentConfig.@Nullable HouseholdService household(Section config) {
    Section section = config.section("household").allowing("address", "port", "code");
    if (!config.has("household")) {
      return null;
    }
    if (section.text("code").strip().length() < MIN_CODE_CHARS) {
      throw section.refusal("code", "must have at least " + MIN_CODE_CHARS + " characters");
    }
    return new AgentConfig.HouseholdService(
        address(section, "0.0.0.0", Draft.HOUSEHOLD_PORT), section.text("code").strip());
  }

  static AgentConfig.@Nullable HomeAssistantService homeAssistant(Section config) {
    Section section = config.section("home_assistant").allowing("discovery_prefix");
    if (!config.has("home_assistant")) {
      return null;
    }
    if (!config.has("local_mqtt")) {
      throw config.refusal(
          "home_assistant", "needs a [local_mqtt] section with the url of the building's broker");
    }
    return new AgentConfig.HomeAssistantService(
        BrokerSection.read(config.section("local_mqtt"), false),
        section.has("discovery_prefix")
            ? section.as("discovery_prefix", text -> Checks.id("it", text))
            : "homeassistant");
  }

  private static InetSocketAddress address(Section section, String usualHost, int usualPort) {
    String host = Objects.requireNonNullElse(section.textOrNull("address"), usualHost);
    InetSocketAddress address =
        new InetSocketAddress(host, section.whole("port", 1, 65_535, usualPort));
    if (address.isUnresolved()) {
      throw section.refusal("address", "must be an address of this gateway");
    }
    return address;
  }
}
