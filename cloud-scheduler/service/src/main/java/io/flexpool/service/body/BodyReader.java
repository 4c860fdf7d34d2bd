package io.flexpool.service.body;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.message.Codec;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.MessageBodyReader;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Locale;

/** Reads each {@link Body}, whatever content type a script has sent it with. */
@Provider
@Consumes({MediaType.APPLICATION_JSON, MediaType.WILDCARD})
public class BodyReader implements MessageBodyReader<Body> {
  private final ObjectMapper mapper;

  BodyReader(ObjectMapper mapper) {
    this.mapper = mapper;
  }

  @Override
  public boolean isReadable(
      Class<?> type, Type generic, Annotation[] annotations, MediaType media) {
    return Body.class.isAssignableFrom(type);
  }

  @Override
  public Body readFrom(
      Class<Body> type,
      Type generic,
      Annotation[] annotations,
      MediaType media,
      MultivaluedMap<String, String> headers,
      InputStream in)
      throws IOException {
    byte[] bytes = in.readAllBytes();
    if (!(generic instanceof ParameterizedType wrapper)) {
      return Records.read(type, parse(bytes));
    }

    Class<?> inner = (Class<?>) wrapper.getActualTypeArguments()[0];
    if (Patch.class.isAssignableFrom(type)) {
      // Parsed here for its limits alone: it drops the nulls.
      parse(bytes);
      return new Patch<>(inner, (ObjectNode) mapper.readTree(bytes), mapper);
    }
    if (!String.valueOf(headers.getFirst("Content-Type"))
        .toLowerCase(Locale.ROOT)
        .startsWith(MediaType.APPLICATION_JSON)) {
      return new Upload<>(null, bytes);
    }
    // Generated clients send a null for no body.
    return new Upload<>(
        bytes.length == 0 || Arrays.equals(bytes, "null".getBytes(UTF_8))
            ? null
            : Records.read(inner, parse(bytes)),
        new byte[0]);
  }

  private static JsonObject parse(byte[] bytes) {
    return JsonSource.parse(bytes, Codec.MAX_BYTES);
  }
}
