package io.flexpool.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/** Where tests find the checkout, and reference data that is not part of it. */
public final class Folders {
  private Folders() {}

  public static Path home() {
    return Path.of(System.getProperty("flexpool.home"));
  }

  public static Path launcher() {
    return home().resolve("flexpool");
  }

  /** A file of the reference data beside the checkout. Skips the test where there is none. */
  public static Path shared(String name) {
    Path file = home().resolveSibling("shared").resolve(name);
    assumeTrue(Files.exists(file), "needs ../shared/" + name);
    return file;
  }

  /** A program of a system package. Skips the test without it, but fails in CI. */
  public static String program(String name) {
    Optional<Path> found =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv("PATH") + File.pathSeparator + "/usr/sbin")
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    require(found.isPresent(), name);
    return found.orElseThrow().toString();
  }

  public static void require(boolean installed, String name) {
    assumeTrue(installed || System.getenv("FLEXPOOL_REQUIRE_PEERS") != null, "needs " + name);
    assertThat(installed).as("%s is installed", name).isTrue();
  }
}
