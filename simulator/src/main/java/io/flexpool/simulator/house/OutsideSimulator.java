package io.flexpool.simulator.house;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.agent.building.Building;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.json.JsonBuilder;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import io.flexpool.series.Weather;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** A building that another program simulates. They exchange a line of JSON for each step. */
final class OutsideSimulator implements BuildingModel {
  private static final int MAX_LINE_BYTES = 4096;
  private static final Duration LAST_WORDS = Duration.ofSeconds(2);

  private static final ScheduledThreadPoolExecutor WATCHDOG =
      new ScheduledThreadPoolExecutor(
          1,
          task -> {
            Thread thread = new Thread(task, "simulator watchdog");
            thread.setDaemon(true);
            return thread;
          });

  private final String name;
  private final Weather weather;
  private final double mostKw;
  private final Duration patience;
  private final Process process;
  private final ScheduledFuture<?> watch;

  /** By {@link System#nanoTime}, while an answer is awaited. */
  private volatile OptionalLong askedAt = OptionalLong.empty();

  private volatile boolean hung;

  OutsideSimulator(
      Home.Program program,
      String name,
      Map<String, String> row,
      Weather weather,
      Building building) {
    this.name = name;
    this.weather = weather;
    this.mostKw = building.power().max();
    this.patience = program.patience();
    try {
      process =
          new ProcessBuilder(program.words())
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(
          new IOException("--simulator: " + Text.printable(String.valueOf(e.getMessage())), e));
    }
    watch = WATCHDOG.scheduleWithFixedDelay(this::killIfHung, 250, 250, TimeUnit.MILLISECONDS);
    JsonBuilder json = new JsonBuilder();
    row.forEach(json::put);
    exchange(json, "at its start", false);
  }

  @Override
  public Measurement step(Instant now, Controls controls) {
    String when = "at " + now;
    byte[] line =
        exchange(
            new JsonBuilder()
                .put("time", now)
                .put("outdoor_c", weather.outdoor().at(now))
                .put("ghi_w_m2", weather.ghi().at(now))
                .put("power_setpoint_kw", controls.powerSetpointKw())
                .put("power_limit_kw", controls.powerLimitKw())
                .put("temperature_offset_k", controls.temperatureOffsetK())
                .put("sg_ready", controls.sgReady()),
            when,
            true);
    try {
      JsonObject answer = JsonSource.parse(line, MAX_LINE_BYTES);
      return new Measurement(
          answer.numberOr("indoor_c", Double.NaN),
          Checks.within("true_indoor_c", answer.number("true_indoor_c"), -50, 100),
          Checks.within("power_kw", answer.number("power_kw"), 0, mostKw),
          answer.flag("hot_water"),
          false);
    } catch (BadInputException e) {
      throw failure(
          "answered " + Text.quote(new String(line, UTF_8)) + " " + when + ": " + e.getMessage());
    }
  }

  /** Closes the program's input, and ends a program that does not take the hint. */
  @Override
  public void close() {
    watch.cancel(false);
    try {
      process.getOutputStream().close();
    } catch (IOException gone) {
      kill();
    }
    if (!hasEnded()) {
      kill();
    }
  }

  private byte[] exchange(JsonBuilder question, String when, boolean answered) {
    askedAt = OptionalLong.of(System.nanoTime());
    try {
      process.getOutputStream().write(question.toBytes());
      process.getOutputStream().write('\n');
      process.getOutputStream().flush();
      return answered ? readLine(when) : new byte[0];
    } catch (IOException e) {
      throw failure(
          (hung
                  ? "did not answer within " + Text.number(patience.toMillis() / 1e3) + " s"
                  : hasEnded()
                      ? "ended with exit code " + process.exitValue()
                      : "closed its input or output")
              + " "
              + when);
    } finally {
      askedAt = OptionalLong.empty();
    }
  }

  private byte[] readLine(String when) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    InputStream in = process.getInputStream();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0) {
        throw new IOException("its output has ended");
      }
      if (line.size() == MAX_LINE_BYTES) {
        throw failure("answered with a line of over " + MAX_LINE_BYTES + " bytes " + when);
      }
      line.write(next);
    }
    return line.toByteArray();
  }

  private void killIfHung() {
    OptionalLong since = askedAt;
    if (since.isPresent() && System.nanoTime() - since.getAsLong() > patience.toNanos()) {
      hung = true;
      kill();
    }
  }

  private boolean hasEnded() {
    try {
      return process.waitFor(LAST_WORDS.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** Its children too, since they may hold its pipes open. */
  private void kill() {
    List<ProcessHandle> children = process.descendants().toList();
    process.toHandle().destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
  }

  private UncheckedIOException failure(String what) {
    watch.cancel(false);
    kill();
    return new UncheckedIOException(new IOException("the simulator of " + name + " " + what));
  }
}
