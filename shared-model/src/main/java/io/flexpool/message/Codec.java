package io.flexpool.message;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import java.util.function.Function;

/** Turns one kind of message into versioned JSON and back. Unknown fields are ignored. */
public final class Codec<T> {
  public static final int VERSION = 1;
  public static final int MAX_BYTES = 64 << 10;

  private final Function<JsonObject, T> reader;
  private final Function<T, JsonBuilder> writer;

  Codec(Function<JsonObject, T> reader, Function<T, JsonBuilder> writer) {
    this.reader = reader;
    this.writer = writer;
  }

  /** Throws {@link BadInputException} and nothing else, whatever the bytes. */
  public T decode(byte[] payload) {
    return read(JsonSource.parse(payload, MAX_BYTES));
  }

  public T read(JsonObject json) {
    long version = json.whole("version");
    if (version != VERSION) {
      throw new BadInputException(
          Fault.UNSUPPORTED_VERSION,
          "version is " + version + ", but only " + VERSION + " is known");
    }
    return reader.apply(json);
  }

  public byte[] encode(T message) {
    return write(message).toBytes();
  }

  public JsonBuilder write(T message) {
    return new JsonBuilder().put("version", VERSION).putAll(writer.apply(message));
  }
}
