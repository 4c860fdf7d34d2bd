package io.flexpool.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The built service, or the native image in FLEXPOOL_SERVICE_BINARY, run as a child process. */
public final class ServiceProcess implements AutoCloseable {
  private static final String JAR = "cloud-scheduler/service/target/quarkus-app/quarkus-run.jar";
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Process process;
  private final URI url;
  private final Redirect log;

  /** Starts the service with settings added to this process's environment. */
  public ServiceProcess(
      int wantedPort, Map<String, String> settings, List<String> javaOptions, Redirect log)
      throws IOException {
    int port = Loopback.claim(wantedPort, "the service");
    this.url = URI.create("http://" + Loopback.HOST + ":" + port);
    this.log = log;
    List<String> line = new ArrayList<>();
    String binary = System.getenv("FLEXPOOL_SERVICE_BINARY");
    if (binary == null) {
      line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
      line.addAll(javaOptions);
      line.addAll(
          List.of(
              "-jar",
              System.getProperty(
                  "flexpool.service",
                  Path.of(System.getProperty("flexpool.home", "."), JAR).toString())));
    } else {
      line.addAll(
          List.of(
              binary,
              "-Djava.library.path=" + Path.of(binary).toAbsolutePath().resolveSibling("ortools")));
    }
    ProcessBuilder builder = new ProcessBuilder(line).redirectErrorStream(true).redirectOutput(log);
    builder.environment().putAll(settings);
    builder.environment().put("QUARKUS_HTTP_PORT", "" + port);
    builder.environment().put("FLEXPOOL_PARENT_PID", "" + ProcessHandle.current().pid());
    this.process = builder.start();
  }

  public long pid() {
    return process.pid();
  }

  public URI url() {
    return url;
  }

  /** Waits until the service has its database and its broker. */
  public void awaitReady() throws IOException, InterruptedException {
    HttpClient http = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    HttpRequest probe =
        HttpRequest.newBuilder(url.resolve("/q/health/ready")).timeout(PATIENCE).build();
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    String answer = "no answer";
    while (process.isAlive() && System.nanoTime() < deadline) {
      try {
        HttpResponse<String> response = http.send(probe, HttpResponse.BodyHandlers.ofString());
        if (response.statusCode() == 200) {
          return;
        }
        answer = response.body();
      } catch (IOException notListeningYet) {
        answer = "no answer";
      }
      Thread.sleep(100);
    }
    String state =
        process.isAlive() ? "is not ready: " + answer : "ended with code " + process.exitValue();
    throw new IOException("the service " + state + logTail());
  }

  public int waitFor() throws InterruptedException {
    return process.waitFor();
  }

  boolean hasEndedWithin(Duration time) throws InterruptedException {
    return process.waitFor(time.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Ends the service at once, as a crash would. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, 15, TimeUnit.SECONDS).join();
    kill();
  }

  private String logTail() throws IOException {
    File file = log.file();
    if (file == null) {
      return "";
    }
    List<String> lines = new String(Files.readAllBytes(file.toPath()), UTF_8).lines().toList();
    return "\n" + String.join("\n", lines.subList(Math.max(0, lines.size() - 40), lines.size()));
  }
}
