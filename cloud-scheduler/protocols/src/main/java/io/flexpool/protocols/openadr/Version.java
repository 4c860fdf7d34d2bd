package io.flexpool.protocols.openadr;

import io.flexpool.input.Checks;

/** The two are not compatible. */
public enum Version {
  V3_0,
  V3_1;

  public static Version of(String text) {
    Checks.require(text.matches("3\\.0\\.1|3\\.1(\\.\\d)?"), "version must be 3.0.1 or 3.1.0");
    return text.startsWith("3.0") ? V3_0 : V3_1;
  }
}
