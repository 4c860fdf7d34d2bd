package io.flexpool.service;

import static io.flexpool.service.TestPool.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.stack.ServiceProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class ShutdownIT {
  @Test
  void jobsThatAreUnderWayEndBeforeTheDatabaseIsClosed(@TempDir Path folder) throws Exception {
    Path log = folder.resolve("service.log");
    try (Cluster cluster = new Cluster(folder).loggingTo(log).start(List.of());
        Connection connection = cluster.database();
        Statement statement = connection.createStatement()) {
      ServiceProcess service = cluster.replicas.get(0);
      connection.setAutoCommit(false);
      statement.execute("lock table pool");
      eventually(() -> cluster.count("select count(*) from pg_locks where not granted") > 1);

      CompletableFuture<Void> stopped = CompletableFuture.runAsync(service::close);
      Thread.sleep(1500);
      connection.rollback();
      stopped.join();

      assertThat(Files.readString(log))
          .contains("flexpool stopped in")
          .doesNotContain("After Shutdown", "connection has been closed", "stopping although");
    }
  }
}
