package io.flexpool.agent.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.Text;
import org.jspecify.annotations.Nullable;

/**
 * The text that carries a value to a device.
 *
 * @param template with {@code {value}} where the number goes
 * @param forZero replaces the template for 0, as a relay's "off" does
 */
public record Payload(String template, @Nullable String forZero, double scale) {
  public static final String PLACEHOLDER = "{value}";

  public byte[] of(double value) {
    return (value == 0 && forZero != null
            ? forZero
            : template.replace(PLACEHOLDER, Text.number(value / scale)))
        .getBytes(UTF_8);
  }
}
