package io.flexpool.service.api;

import io.flexpool.service.cycle.ConflictException;
import io.flexpool.service.intake.Refusals;
import io.flexpool.time.SteppedClock;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Clock;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** What concerns the service as a whole. */
@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
public class ServiceResource {
  /** The service's time. */
  public record ClockView(Instant now) {}

  private final Refusals refusals;
  private final Clock clock;

  ServiceResource(Refusals refusals, Clock clock) {
    this.refusals = refusals;
    this.clock = clock;
  }

  @GET
  @Path("refusals")
  @Operation(summary = "The last 100 messages and calls that this replica refused, newest first")
  public Paging.Page<Refusals.Refusal> refusals(@BeanParam Paging paging) {
    return paging.of(refusals.latest());
  }

  @PUT
  @Path("clock")
  @Operation(summary = "Set a simulated clock to 'now'")
  public ClockView setClock(byte[] body) {
    if (!(clock instanceof SteppedClock simulated)) {
      throw new ConflictException("the service runs on the real clock");
    }
    simulated.set(Call.json(body).instant("now"));
    return new ClockView(clock.instant());
  }
}
