package io.flexpool.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.Checks;
import io.flexpool.input.TextFiles;
import io.flexpool.message.GatewayAccess;
import io.flexpool.secret.Secrets;
import io.flexpool.service.ServiceConfig;
import io.flexpool.service.api.EnrolmentResource.Enrolment;
import jakarta.inject.Singleton;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Makes each gateway's agent.toml, with a new password. */
@Singleton
class ConfigFiles {
  private static final String SAMPLE_CA = "#ca_pem = \"-----BEGIN CERTIFICATE-----…\"";

  private final URI publicUrl;
  private final String sampleConfig;
  private final Optional<String> authority;

  ConfigFiles(ServiceConfig config) throws IOException {
    this.authority = config.mqtt().publicCaFile().map(ConfigFiles::certificatesIn);
    this.publicUrl = config.mqtt().publicUrl().orElse(config.mqtt().url());
    try (InputStream sample =
        Objects.requireNonNull(ConfigFiles.class.getResourceAsStream("/agent.toml"))) {
      this.sampleConfig = new String(sample.readAllBytes(), UTF_8);
    }
  }

  /** With the packaged sample, in which this gateway's part is filled in. */
  Enrolment enrolment(String pool, String asset) {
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
  private static String certificatesIn(Path file) {
    String pem =
        Pattern.compile("-----BEGIN CERTIFICATE-----[A-Za-z0-9+/=\\s]+-----END CERTIFICATE-----")
            .matcher(TextFiles.readAll(file, 1 << 16))
            .results()
            .map(MatchResult::group)
            .collect(Collectors.joining("\n"));
    Checks.require(!pem.isEmpty(), file + " holds no PEM certificate");
    return pem;
  }

  static byte[] zip(List<Enrolment> enrolments) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Enrolment each : enrolments) {
        zip.putNextEntry(new ZipEntry(each.asset() + "/agent.toml"));
        zip.write(each.config().getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
