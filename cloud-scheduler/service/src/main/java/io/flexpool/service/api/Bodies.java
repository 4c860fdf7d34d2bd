package io.flexpool.service.api;

import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Codec;
import org.jspecify.annotations.Nullable;

/** Request bodies go through the same strict reader as MQTT messages. */
final class Bodies {
  private Bodies() {}

  static JsonObject parse(byte @Nullable [] body) {
    return JsonSource.parse(body == null ? new byte[0] : body, Codec.MAX_BYTES);
  }
}
