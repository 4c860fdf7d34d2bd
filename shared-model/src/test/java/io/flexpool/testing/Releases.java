package io.flexpool.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The earlier releases, as .ci/build-release builds them. */
public final class Releases {
  private Releases() {}

  /** Oldest first. */
  public static List<String> all() {
    return List.of("26d887d", "7025244");
  }

  /** Its {@code flexpool}. Skips the test where the release is not built. */
  public static Path launcher(String commit) {
    return built(commit).resolve("flexpool");
  }

  /** Its agent as a Debian package. Skips the test where the release is not built. */
  public static Path agentPackage(String commit) {
    return built(commit).resolve("deploy/agent-package/target/flexpool-agent_all.deb");
  }

  private static Path built(String commit) {
    Path folder = Folders.home().resolve("target/releases").resolve(commit);
    assumeTrue(Files.exists(folder.resolve("built")), "needs .ci/build-release");
    return folder;
  }
}
