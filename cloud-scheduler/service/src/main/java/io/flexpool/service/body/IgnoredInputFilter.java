package io.flexpool.service.body;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.ws.rs.container.ContainerResponseContext;
import java.net.URLEncoder;
import java.util.List;
import java.util.stream.Collectors;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;

/** Names the {@link IgnoredInput} in a header and, where the answer is an object, in a field. */
class IgnoredInputFilter {
  private final IgnoredInput ignored;
  private final ObjectMapper mapper;

  IgnoredInputFilter(IgnoredInput ignored, ObjectMapper mapper) {
    this.ignored = ignored;
    this.mapper = mapper;
  }

  @ServerResponseFilter
  void name(ContainerResponseContext response) {
    if (ignored.isEmpty()) {
      return;
    }
    JsonNode answer =
        response.getEntity() instanceof Record body
            ? mapper.valueToTree(body)
            : mapper.missingNode();
    List<String> names = ignored.beside(answer);
    if (names.isEmpty()) {
      return;
    }
    response
        .getHeaders()
        .add(
            "Flexpool-Ignored",
            names.stream()
                .map(name -> URLEncoder.encode(name, UTF_8))
                .collect(Collectors.joining(", ")));
    if (answer instanceof ObjectNode object) {
      names.forEach(object.putArray(IgnoredInput.FIELD)::add);
      response.setEntity(object);
    }
  }
}
