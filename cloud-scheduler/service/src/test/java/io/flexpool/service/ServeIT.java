package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.flexpool.json.JsonBuilder;
import io.flexpool.message.Setpoints;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code flexpool serve} looks after itself. */
@Tag("slow")
class ServeIT {
  private Serve serve;

  @TempDir Path folder;

  @BeforeEach
  void prepare() throws IOException {
    serve = new Serve(folder);
    serve.settings.put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1");
  }

  @AfterEach
  void stop() throws IOException {
    serve.close();
  }

  @Test
  void keepsItsDataOverAKillAndLeavesNothingBehindWhenStopped() throws Exception {
    serve.settings.remove("FLEXPOOL_SIMULATED_CLOCK");
    ApiClient api = serve.start().api();
    api.put("pools/kept", new JsonBuilder().put("zone", "Europe/Zurich")).orFail();
    assertThat(api.put("clock", new JsonBuilder().put("now", Stack.NOON)).status()).isEqualTo(409);
    assertThat(api.get("pools/nobody").status()).isEqualTo(404);
    for (String method : List.of("DELETE", "PUT", "PATCH")) {
      assertThat(
              api.send(
                      method, "users/admin", method.equals("DELETE") ? "" : "{\"role\":\"viewer\"}")
                  .body())
          .contains("is the last operator");
    }
    assertThat(Exit.program(serve.line()).err()).contains("in use by another");
    List<ProcessHandle> children = serve.process.descendants().toList();
    serve.process.destroyForcibly().waitFor();
    eventually(() -> children.stream().noneMatch(ProcessHandle::isAlive));

    serve.start();
    assertThat(api.get("pools/kept").json().text("gate_time")).isEqualTo("18:00");
    assertThat(api.get("refusals").body()).contains("there is no pool 'nobody'");
    assertStopsWhole();
  }

  @Test
  void itPlansAgainAfterItsDatabaseWasKilled() throws Exception {
    try (TestPool pool = new TestPool(serve.start())) {
      pool.offer(DAY, "before");
      pool.awaitOffers(DAY, 1);
      pool.follow(DAY, 40, 44, -2).orFail();

      // The second time, it is one that the watchdog has started.
      for (int i = 0; i < 2; i++) {
        String pid = serve.postmasterPidFile().get(0);
        ProcessHandle.of(Long.parseLong(pid)).orElseThrow().destroyForcibly();
        pool.offer(DAY, "meanwhile");
        eventually(
            () -> !serve.postmasterPidFile().get(0).equals(pid) && serve.count("select 1") == 1);
      }

      pool.awaitOffers(DAY, 2);
      assertPlansAtTheGate(pool, "before", "meanwhile");
    }
    assertStopsWhole();
  }

  @Test
  void onAFullDiskTheStopArrivesAndOnceItIsFreedNothingIsLostAndItPlansAgain() throws Exception {
    String mount = "mount -t tmpfs -o size=200m disk " + serve.data;
    Folders.require(
        Exit.program(Folders.program("unshare"), "-Urm", "sh", "-c", mount).exitCode() == 0,
        "user namespaces");
    serve.prefix = List.of("unshare", "-Urm", "sh", "-c", mount + " && exec \"$@\"", "sh");
    try (TestPool pool = new TestPool(serve.start());
        TestPool steered = new TestPool(serve)) {
      steered.steer(DAY, "a");
      pool.offer(DAY, "before");
      pool.awaitOffers(DAY, 1);
      pool.follow(DAY, 40, 44, -2).orFail();

      Path filler = serve.dataInside().resolve("filler");
      assertThat(
              Exit.program("env", "LC_ALL=C", "dd", "if=/dev/zero", "of=" + filler, "bs=4k").err())
          .contains("No space left");
      List<String> acknowledged = new ArrayList<>();
      // First a table cannot grow. Then the log cannot, which ends PostgreSQL.
      while (serve
              .api()
              .put("tokens/t" + acknowledged.size(), new JsonBuilder().put("role", "viewer"))
              .status()
          == 200) {
        acknowledged.add("t" + acknowledged.size());
      }
      assertThatThrownBy(
              () -> {
                for (int segment = 0; segment < 10; segment++) {
                  serve.count("select txid_current(), pg_switch_wal()");
                }
              })
          .isInstanceOf(SQLException.class);
      pool.offer(DAY, "meanwhile");

      assertThat(serve.api().post(steered.stopPath()).status()).isEqualTo(200);
      steered.awaitSetpoints("a", Setpoints::stopped);
      eventually(() -> serve.log().contains("is being started again"));

      Files.delete(filler);
      pool.awaitOffers(DAY, 2);
      eventually(() -> serve.api().get(steered.stopPath()).json().flag("stored"));
      assertThat(
              serve.api().get("tokens?limit=1000").json().list("items", each -> each.text("name")))
          .containsAll(acknowledged);
      assertPlansAtTheGate(pool, "before", "meanwhile");
    }
  }

  private void assertPlansAtTheGate(TestPool pool, String... assets) throws Exception {
    serve.setClock(DAY.slotStart(-24));
    for (String asset : assets) {
      assertThat(pool.awaitSetpoints(asset, any -> true).activations()).hasSize(1);
    }
  }

  private void assertStopsWhole() throws IOException {
    serve.close();
    assertThat(
            ProcessHandle.allProcesses().flatMap(process -> process.info().commandLine().stream()))
        .noneMatch(command -> command.contains(folder.toString()));
  }
}
