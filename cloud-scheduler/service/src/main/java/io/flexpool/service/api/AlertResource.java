package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.service.access.Rights;
import io.flexpool.service.alerts.Alert;
import io.flexpool.service.alerts.ChannelSettings;
import io.flexpool.service.alerts.Channels;
import io.flexpool.service.storage.IncidentRow;
import io.flexpool.service.storage.Notifications;
import io.flexpool.service.storage.OutboxRow;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** Incidents, and the channels over which people hear of them. */
@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Alerts")
public class AlertResource {
  /**
   * An alert that was raised. {@code pool} is null for the service as a whole, and {@code endedAt}
   * while it lasts.
   */
  public record IncidentView(
      Alert alert,
      @Nullable String pool,
      String summary,
      String advice,
      List<String> topics,
      Instant beganAt,
      @Nullable Instant endedAt) {
    static IncidentView of(IncidentRow row, Rights rights) {
      Alert alert = Alert.valueOf(row.alert);
      return new IncidentView(
          alert,
          row.pool.isEmpty() ? null : row.pool,
          alert.summary(),
          alert.advice(),
          alert == Alert.MESSAGE_REFUSED && row.endedAt == null
              ? OutboxRow.refusedTopics().stream()
                  .filter(topic -> ServiceResource.maySee(rights, topic))
                  .limit(MAX_TOPICS)
                  .toList()
              : List.of(),
          row.beganAt,
          row.endedAt);
    }
  }

  /** A channel without its secrets. {@code failure} says why an alert is waiting for it. */
  public record ChannelView(String name, ChannelSettings settings, @Nullable String failure) {}

  /** What came of a test. */
  public record ChannelTest(boolean delivered, @Nullable String failure) {}

  private static final int MAX_TOPICS = 20;

  private final RequestContext context;
  private final Channels channels;

  AlertResource(RequestContext context, Channels channels) {
    this.context = context;
    this.channels = channels;
  }

  @GET
  @Path("alerts")
  @Transactional
  @Operation(summary = "List the alerts that were raised, those that last first")
  public Paging.Page<IncidentView> listAlerts(@BeanParam Paging paging) {
    Rights rights = context.rights();
    List<String> pools = rights.pools();
    return paging.of(
        pools == null ? IncidentRow.raised() : IncidentRow.raised(pools),
        row -> IncidentView.of(row, rights));
  }

  @GET
  @Path("alert-channels")
  @Transactional
  @Operation(summary = "List the channels over which alerts are sent")
  public Paging.Page<ChannelView> listAlertChannels(@BeanParam Paging paging) {
    Map<String, String> failures = Notifications.failures();
    return paging.of(
        channels.all().entrySet().stream()
            .map(
                each ->
                    new ChannelView(
                        each.getKey(),
                        each.getValue().withoutSecrets(),
                        failures.get(each.getKey())))
            .toList());
  }

  @PUT
  @Path("alert-channels/{name}")
  @Transactional
  @Operation(
      summary = "Add or replace a channel",
      description = "It hears at once of the alerts that last.")
  public ChannelView putAlertChannel(@PathParam("name") String name, ChannelSettings settings) {
    channels.put(name, settings);
    context.audit(null, "alert_channel", name + ": " + settings);
    return new ChannelView(name, settings.withoutSecrets(), null);
  }

  @DELETE
  @Path("alert-channels/{name}")
  @Transactional
  @Operation(summary = "Delete a channel")
  public void deleteAlertChannel(@PathParam("name") String name) {
    if (!Notifications.deleteChannel(Checks.id("name", name))) {
      throw unknown(name);
    }
    context.audit(null, "delete_alert_channel", name);
  }

  @POST
  @Path("alert-channels/{name}/test")
  @Operation(summary = "Send a test over a channel now")
  public ChannelTest testAlertChannel(@PathParam("name") String name) {
    Optional<String> failure =
        channels.test(
            Optional.ofNullable(channels.all().get(name)).orElseThrow(() -> unknown(name)),
            context.actor());
    return new ChannelTest(failure.isEmpty(), failure.orElse(null));
  }

  private static NotFoundException unknown(String name) {
    return new NotFoundException("there is no channel " + Text.quote(name));
  }
}
