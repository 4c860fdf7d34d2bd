package io.flexpool.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.Checks;
import io.flexpool.input.TextFiles;
import io.flexpool.message.GatewayAccess;
import io.flexpool.secret.Secrets;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.body.Fields;
import io.flexpool.service.body.Upload;
import io.flexpool.service.gateways.CredentialRevocation;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.operation.rules.Reconciler;
import io.flexpool.service.storage.GatewayLogins;
import io.flexpool.service.storage.GatewayRow;
import io.flexpool.service.storage.LockedPool;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.service.storage.Pools;
import io.flexpool.service.storage.StationRows;
import io.flexpool.service.storage.TariffRows;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** Gives, replaces and ends gateways' logins. */
@Path("/api/v1/pools/{pool}")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Gateways")
public class EnrolmentResource {
  private static final String SAMPLE_CA = "#ca_pem = \"-----BEGIN CERTIFICATE-----…\"";

  private static final String RELEASE =
      "Its activations are withdrawn and planned anew. Its old login lasts until it confirms that,"
          + " for ten minutes at most, unless immediately=true.";

  /** Shown once: only the password's hash is kept. {@code config} is the gateway's agent.toml. */
  public record Enrolment(String asset, String username, String password, String config) {}

  /** {@code zip} is the base64 of an archive with each gateway's ASSET/agent.toml. */
  public record Enrolments(List<Enrolment> items, String zip) {}

  private final RequestContext context;
  private final Pools pools;
  private final CredentialRevocation revocation;
  private final Reconciler reconciler;
  private final GatewayResource gateways;
  private final URI publicUrl;
  private final String sampleConfig;
  private final Optional<String> authority;

  EnrolmentResource(
      RequestContext context,
      Pools pools,
      CredentialRevocation revocation,
      Reconciler reconciler,
      GatewayResource gateways,
      ServiceConfig config)
      throws IOException {
    this.context = context;
    this.pools = pools;
    this.revocation = revocation;
    this.reconciler = reconciler;
    this.gateways = gateways;
    this.authority = config.mqtt().publicCaFile().map(EnrolmentResource::certificatesIn);
    this.publicUrl = config.mqtt().publicUrl().orElse(config.mqtt().url());
    try (InputStream sample =
        Objects.requireNonNull(EnrolmentResource.class.getResourceAsStream("/agent.toml"))) {
      this.sampleConfig = new String(sample.readAllBytes(), UTF_8);
    }
  }

  @POST
  @Path("gateways")
  @Transactional
  @Operation(
      summary = "Enrol a gateway",
      description = "The answer holds its credentials and config file.")
  public Enrolment enrolGateway(@PathParam("pool") String pool, NewGateway gateway) {
    Enrolment made = enrolment(PoolRow.named(pool).id, gateway.asset());
    if (!GatewayLogins.enrol(
        pool,
        made.asset,
        Objects.requireNonNullElse(gateway.name(), ""),
        Secrets.hash(made.password, Secrets.FAST))) {
      throw new ConflictException(
          "the gateway " + made.asset + " is enrolled; rotate its credentials to issue new ones");
    }
    // One that is enrolled again stays where it was, unless it is told otherwise.
    Optional.ofNullable(gateway.station())
        .ifPresent(station -> StationRows.assign(pool, made.asset, station));
    Optional.ofNullable(gateway.tariff())
        .ifPresent(
            tariff ->
                TariffRows.assign(
                    pool,
                    made.asset,
                    new TariffRows.HomeTariffChange(
                        PoolRow.named(pool).today(context.now()).date(), tariff)));
    context.audit(pool, "enrol", made.asset);
    return made;
  }

  @POST
  @Path("enrolments")
  @Transactional
  @Operation(
      summary = "Enrol up to 1,000 gateways, all or none",
      description = "A file has the columns asset, name, station and tariff.")
  public Enrolments enrolGateways(@PathParam("pool") String pool, Upload<GatewayList> body) {
    List<Enrolment> made =
        body.json().orElseGet(() -> GatewayList.read(body.file())).gateways().stream()
            .map(each -> enrolGateway(pool, each))
            .toList();
    return new Enrolments(made, Base64.getEncoder().encodeToString(zip(made)));
  }

  @POST
  @Path("gateways/{asset}/credentials")
  @Operation(summary = "Rotate a gateway's credentials", description = RELEASE)
  public Enrolment rotateCredentials(
      @PathParam("pool") String pool,
      @PathParam("asset") String asset,
      @QueryParam("immediately") @Nullable String immediately) {
    Enrolment made = enrolment(pool, asset);
    endLogin(
        pool,
        row -> {
          if (gateways.getGateway(pool, asset).revoked()) {
            throw new ConflictException("the gateway " + asset + " was revoked; enrol it again");
          }
          context.audit(pool, "rotate", asset);
          revocation.replaceLogin(
              row,
              asset,
              Secrets.hash(made.password, Secrets.FAST),
              Fields.flag("immediately", immediately));
        });
    return made;
  }

  @DELETE
  @Path("gateways/{asset}")
  @Operation(
      summary = "Revoke a gateway, whose messages are refused from now on",
      description = RELEASE)
  public GatewayRow revokeGateway(
      @PathParam("pool") String pool,
      @PathParam("asset") String asset,
      @QueryParam("immediately") @Nullable String immediately) {
    endLogin(
        pool,
        row -> {
          context.audit(pool, "revoke", Checks.id("asset", asset));
          revocation.revoke(row, asset, Fields.flag("immediately", immediately));
        });
    return gateways.getGateway(pool, asset);
  }

  /** The release is stored first, so that it need not wait for the planner. */
  private void endLogin(String pool, Consumer<LockedPool> release) {
    pools.change(pool, release);
    reconciler.reconcile(pool);
  }

  /** With the packaged sample, in which this gateway's part is filled in. */
  private Enrolment enrolment(String pool, String asset) {
    GatewayAccess access = new GatewayAccess(pool, asset);
    String password = Secrets.random();
    return new Enrolment(
        asset,
        access.username(),
        password,
        sampleConfig
            .replace(
                "#username = \"my-pool.my-building\"", "username = \"" + access.username() + "\"")
            .replace("#password = \"from-the-aggregator\"", "password = \"" + password + "\"")
            .replace("pool = \"my-pool\"", "pool = \"" + access.pool() + "\"")
            .replace("asset = \"my-building\"", "asset = \"" + access.asset() + "\"")
            // On one line, since the agent's setup edits a config line by line.
            .replace(
                SAMPLE_CA,
                authority
                    .map(pem -> "ca_pem = \"" + pem.replaceAll("\\s*\\n\\s*", "\\\\n") + "\"")
                    .orElse(SAMPLE_CA))
            .replace("ssl://broker.invalid:8883", publicUrl.toString()));
  }

  /** The file may also hold a key, which is not for gateways. */
  private static String certificatesIn(java.nio.file.Path file) {
    String pem =
        Pattern.compile("-----BEGIN CERTIFICATE-----[A-Za-z0-9+/=\\s]+-----END CERTIFICATE-----")
            .matcher(TextFiles.readAll(file, 1 << 16))
            .results()
            .map(MatchResult::group)
            .collect(Collectors.joining("\n"));
    Checks.require(!pem.isEmpty(), file + " holds no PEM certificate");
    return pem;
  }

  private static byte[] zip(List<Enrolment> enrolments) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Enrolment each : enrolments) {
        zip.putNextEntry(new ZipEntry(each.asset + "/agent.toml"));
        zip.write(each.config.getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
