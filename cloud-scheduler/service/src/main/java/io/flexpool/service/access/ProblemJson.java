package io.flexpool.service.access;

import io.flexpool.json.JsonBuilder;
import jakarta.ws.rs.core.Response;

/** The body of every refusal, as RFC 9457 has it. */
public final class ProblemJson {
  public static final String TYPE = "application/problem+json";

  private ProblemJson() {}

  public static JsonBuilder of(int status, String detail) {
    Response.Status known = Response.Status.fromStatusCode(status);
    return new JsonBuilder()
        .put("title", known == null ? "Error" : known.getReasonPhrase())
        .put("status", status)
        .put("detail", detail);
  }
}
