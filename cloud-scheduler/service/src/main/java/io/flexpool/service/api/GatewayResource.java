package io.flexpool.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonObject;
import io.flexpool.message.GatewayAccess;
import io.flexpool.secret.Secrets;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.broker.MosquittoFiles;
import io.flexpool.service.cycle.ConflictException;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.PoolRow;
import io.quarkus.hibernate.orm.panache.PanacheQuery;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Instant;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/** A pool's gateways, and the broker's side of their enrolment. */
@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
@Transactional
public class GatewayResource {
  /** A gateway. {@code since} is when it last came or went; null if it has never connected. */
  public record GatewayView(
      String asset,
      String name,
      boolean online,
      String phase,
      long revision,
      @Nullable Instant since,
      boolean optedOut,
      int daysLeft,
      String note,
      boolean revoked,
      String health,
      String agentVersion,
      String profile,
      String drive) {
    static GatewayView of(GatewayRow row) {
      return new GatewayView(
          row.asset,
          row.name,
          row.online,
          row.phase,
          row.revision,
          row.onlineSince,
          row.optedOut,
          row.daysLeft,
          row.note,
          row.revoked,
          row.health,
          row.agentVersion,
          row.profile,
          row.drive);
    }
  }

  /** Shown once: only the password's hash is kept. {@code config} is the gateway's agent.toml. */
  public record Enrolment(String asset, String username, String password, String config) {}

  private final Call call;
  private final MosquittoFiles mosquitto;
  private final URI publicUrl;

  GatewayResource(Call call, MosquittoFiles mosquitto, ServiceConfig config) {
    this.call = call;
    this.mosquitto = mosquitto;
    this.publicUrl = config.mqtt().publicUrl().orElse(config.mqtt().url());
  }

  @GET
  @Path("pools/{pool}/gateways")
  @Operation(
      summary = "List gateways",
      description =
          "attention=true keeps those that need it; search matches part of an id or a name.")
  public Paging.Page<GatewayView> list(@PathParam("pool") String pool, @BeanParam Paging paging) {
    return paging.of(select(pool), GatewayView::of);
  }

  @GET
  @Path("pools/{pool}/gateways.csv")
  @Produces(CsvExport.TYPE)
  @Operation(summary = "Export the gateways")
  public Response export(@PathParam("pool") String pool) {
    return CsvExport.of(
        pool + "-gateways",
        "asset,name,online,since,phase,opted_out,revoked,note,health,agent_version,profile,drive",
        select(pool).list(),
        row ->
            Stream.of(
                row.asset,
                row.name,
                row.online,
                row.onlineSince,
                row.phase,
                row.optedOut,
                row.revoked,
                row.note,
                row.health,
                row.agentVersion,
                row.profile,
                row.drive));
  }

  @GET
  @Path("pools/{pool}/gateways/{asset}")
  @Operation(summary = "Show a gateway")
  public GatewayView get(@PathParam("pool") String pool, @PathParam("asset") String asset) {
    return GatewayRow.of(PoolRow.named(pool).id, Checks.id("asset", asset))
        .map(GatewayView::of)
        .orElseThrow(() -> new NotFoundException("there is no such gateway"));
  }

  @POST
  @Path("pools/{pool}/gateways")
  @Operation(
      summary = "Enrol a gateway",
      description =
          "JSON with asset, and optionally name. The answer holds its credentials and config file.")
  public Enrolment enrol(@PathParam("pool") String pool, byte[] body) {
    JsonObject json = Call.json(body);
    GatewayAccess access = new GatewayAccess(PoolRow.named(pool).id, json.text("asset"));
    String name = json.has("name") ? json.text("name") : "";
    Checks.require(
        name.length() <= 100 && name.equals(Text.printable(name)),
        "name must be plain text of at most 100 characters");
    String password = Secrets.random();
    if (!GatewayRow.enrol(pool, access.asset(), name, Secrets.hash(password, Secrets.FAST))) {
      throw new ConflictException(
          "the gateway "
              + access.asset()
              + " is enrolled; revoke it first to issue new credentials");
    }
    call.audit(pool, "enrol", access.asset());
    return new Enrolment(access.asset(), access.username(), password, config(access, password));
  }

  @DELETE
  @Path("pools/{pool}/gateways/{asset}")
  @Operation(
      summary =
          "Revoke a gateway: its credentials and messages are refused, and its activations are"
              + " planned anew")
  public GatewayView revoke(@PathParam("pool") String pool, @PathParam("asset") String asset) {
    GatewayRow.revoke(PoolRow.named(pool).id, Checks.id("asset", asset));
    call.audit(pool, "revoke", asset);
    return get(pool, asset);
  }

  @GET
  @Path("broker/mosquitto/passwords")
  @Produces(MediaType.TEXT_PLAIN)
  @Operation(summary = "Mosquitto's password_file")
  public String passwords() {
    return mosquitto.passwords();
  }

  @GET
  @Path("broker/mosquitto/acl")
  @Produces(MediaType.TEXT_PLAIN)
  @Operation(summary = "Mosquitto's acl_file")
  public String acl() {
    return mosquitto.acl();
  }

  private PanacheQuery<GatewayRow> select(String pool) {
    String attention =
        call.parameter("attention").equals(Optional.of("true"))
            ? " and " + GatewayRow.NEEDS_ATTENTION
            : "";
    String search = Text.printable(call.parameter("search").orElse("")).toLowerCase(Locale.ROOT);
    return GatewayRow.find(
        "pool = ?1 and locate(?2, lower(asset || ' ' || name)) > 0"
            + attention
            + " order by length(asset), asset",
        PoolRow.named(pool).id,
        search);
  }

  /** The packaged sample, with this gateway's part filled in. */
  private String config(GatewayAccess access, String password) {
    try (InputStream sample =
        Objects.requireNonNull(GatewayResource.class.getResourceAsStream("/agent.toml"))) {
      return new String(sample.readAllBytes(), UTF_8)
          .replace(
              "#username = \"my-pool.my-building\"", "username = \"" + access.username() + "\"")
          .replace("#password = \"from-the-aggregator\"", "password = \"" + password + "\"")
          .replace("pool = \"my-pool\"", "pool = \"" + access.pool() + "\"")
          .replace("asset = \"my-building\"", "asset = \"" + access.asset() + "\"")
          .replace("ssl://broker.invalid:8883", publicUrl.toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
