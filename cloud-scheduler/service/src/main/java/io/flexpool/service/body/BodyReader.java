package io.flexpool.service.body;

import static java.nio.charset.StandardCharsets.UTF_8;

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
  private final IgnoredInput ignored;

  BodyReader(IgnoredInput ignored) {
    this.ignored = ignored;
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
      return JsonBinding.read(type, JsonBinding.parse(bytes), ignored::add);
    }

    Class<?> inner = (Class<?>) wrapper.getActualTypeArguments()[0];
    if (Patch.class.isAssignableFrom(type)) {
      return new Patch<>(inner, JsonBinding.parse(bytes), ignored);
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
            : JsonBinding.read(inner, JsonBinding.parse(bytes), ignored::add),
        new byte[0]);
  }
}
