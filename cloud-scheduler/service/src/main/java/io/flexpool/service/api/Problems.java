package io.flexpool.service.api;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.service.access.ProblemJson;
import io.flexpool.service.intake.Refusals;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.storage.DatabaseHealth;
import jakarta.inject.Singleton;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Answers every refusal as problem+json. */
@Singleton
class Problems {
  private static final Logger LOG = Logger.getLogger(Problems.class.getName());

  private final Refusals refusals;

  Problems(Refusals refusals) {
    this.refusals = refusals;
  }

  @ServerExceptionMapper
  Response refuse(Exception failure, UriInfo uri) {
    if (failure instanceof BadInputException e) {
      BadInputException worded =
          new BadInputException(e.fault(), OptionNames.asParameters(e.getMessage()));
      refusals.add("rest", uri.getPath(), worded);
      int status =
          e.fault() == Fault.UNKNOWN_POOL
              ? 404
              : e.fault() == Fault.TOO_LARGE ? 413 : e.fault() == Fault.TOO_OFTEN ? 429 : 400;
      return answer(status, ProblemJson.of(status, worded.getMessage()).put("cause", e.fault()));
    }
    if (failure instanceof ConflictException || failure instanceof WebApplicationException) {
      int status = failure instanceof WebApplicationException e ? e.getResponse().getStatus() : 409;
      return answer(status, ProblemJson.of(status, String.valueOf(failure.getMessage())));
    }
    if (DatabaseHealth.isUnreachable(failure)) {
      return answer(503, ProblemJson.of(503, "the database is not available"));
    }
    LOG.log(Level.SEVERE, "failed on " + Text.quote(uri.getPath()), failure);
    return answer(500, ProblemJson.of(500, "the service failed; its log has the cause"));
  }

  private static Response answer(int status, JsonBuilder problem) {
    return Response.status(status).type(ProblemJson.TYPE).entity(problem.toString()).build();
  }
}
