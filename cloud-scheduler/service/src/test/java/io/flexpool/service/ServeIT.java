package io.flexpool.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.json.JsonBuilder;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Mosquitto;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class ServeIT {
  @Test
  void keepsItsDataOverAKillAndLeavesNothingBehindWhenStopped(@TempDir Path folder)
      throws Exception {
    int port = Mosquitto.freePort();
    ApiClient api = new ApiClient(URI.create("http://127.0.0.1:" + port), Stack.TOKEN);
    String[] line = {
      "env",
      "FLEXPOOL_ADMIN_TOKEN=" + Stack.TOKEN,
      Folders.launcher().toString(),
      "serve",
      "--port",
      "" + port,
      "--mqtt-port",
      "0",
      "--data-dir",
      folder.resolve("data").toString()
    };

    Process first = start(line, api, folder);
    try {
      api.put("pools/kept", new JsonBuilder().put("zone", "Europe/Zurich")).orFail();
      assertThat(api.put("clock", new JsonBuilder().put("now", Stack.NOON)).status())
          .isEqualTo(409);
      assertThat(api.get("pools/nobody").status()).isEqualTo(404);
      for (String method : List.of("DELETE", "PUT", "PATCH")) {
        assertThat(
                api.send(
                        method,
                        "users/admin",
                        method.equals("DELETE") ? "" : "{\"role\":\"viewer\"}")
                    .body())
            .contains("is the last operator");
      }
      assertThat(Exit.program((Object[]) line).err()).contains("in use by another");
    } finally {
      List<ProcessHandle> children = first.descendants().toList();
      first.destroyForcibly().waitFor();
      TestPool.eventually(() -> children.stream().noneMatch(ProcessHandle::isAlive));
    }

    Process second = start(line, api, folder);
    try {
      assertThat(api.get("pools/kept").json().text("gate_time")).isEqualTo("18:00");
      assertThat(api.get("refusals").body()).contains("there is no pool 'nobody'");
    } finally {
      second.destroy();
      second.waitFor();
    }
    assertThat(
            ProcessHandle.allProcesses().flatMap(process -> process.info().commandLine().stream()))
        .noneMatch(command -> command.contains(folder.toString()));
  }

  private static Process start(String[] line, ApiClient api, Path folder) throws IOException {
    Process process =
        new ProcessBuilder(line)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    TestPool.eventually(() -> !process.isAlive() || api.get("/q/health/ready").status() == 200);
    assertThat(process.isAlive()).as(Files.readString(folder.resolve("log"))).isTrue();
    return process;
  }
}
