package io.flexpool.service.api;

import io.flexpool.input.BadInputException;
import io.flexpool.json.JsonBuilder;
import io.flexpool.service.cycle.ConflictException;
import io.flexpool.service.intake.Refusals;
import jakarta.inject.Singleton;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Answers every refusal as problem+json. */
@Singleton
class Problems {
  private final Refusals refusals;

  Problems(Refusals refusals) {
    this.refusals = refusals;
  }

  @ServerExceptionMapper
  Response badInput(BadInputException e, UriInfo uri) {
    refusals.add("rest", uri.getPath(), e);
    int status =
        switch (e.fault()) {
          case UNKNOWN_POOL -> 404;
          case TOO_LARGE -> 413;
          default -> 400;
        };
    return problem(status, e.getMessage(), new JsonBuilder().put("cause", e.fault()));
  }

  @ServerExceptionMapper
  Response conflict(ConflictException e) {
    return problem(409, String.valueOf(e.getMessage()), new JsonBuilder());
  }

  @ServerExceptionMapper
  Response http(WebApplicationException e) {
    return problem(e.getResponse().getStatus(), String.valueOf(e.getMessage()), new JsonBuilder());
  }

  private static Response problem(int status, String detail, JsonBuilder more) {
    Response.Status known = Response.Status.fromStatusCode(status);
    JsonBuilder body =
        new JsonBuilder()
            .put("title", known == null ? "Error" : known.getReasonPhrase())
            .put("status", status)
            .put("detail", detail);
    return Response.status(status)
        .type("application/problem+json")
        .entity(body.putAll(more).toString())
        .build();
  }
}
