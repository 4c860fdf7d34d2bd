package io.flexpool.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.message.Messages;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * With FLEXPOOL_INSTALL_PACKAGE set, as in CI, dpkg really installs the package, and the demo runs
 * as its user.
 */
@Tag("slow")
class InstalledIT {
  private static final String DEB = System.getProperty("deb");
  private static final boolean INSTALL = System.getenv("FLEXPOOL_INSTALL_PACKAGE") != null;

  @TempDir Path folder;

  @Test
  void theDebianPackageRunsADemoOutsideTheCheckout() throws Exception {
    Exit.program(Folders.program("dpkg-deb"), "-x", DEB, folder);
    for (String unit : List.of("flexpool.service", "flexpool-backup.service")) {
      Exit exposure =
          Exit.program(
              Folders.program("systemd-analyze"),
              "security",
              "--offline=true",
              "--threshold=25",
              folder.resolve("usr/lib/systemd/system/" + unit));
      assertThat(exposure.exitCode()).as(exposure.out() + exposure.err()).isZero();
    }
    assertThat(folder.resolve("usr/lib/systemd/system/flexpool-backup.timer"))
        .content()
        .contains("OnCalendar=");

    try {
      List<Object> line = new ArrayList<>(install());
      line.addAll(List.of("demo", "--days", 1, "--buildings", 5, "--homes", "paper", "--json"));
      assertThat(run(line.toArray()).json().number("delivered_kwh")).isPositive();
    } finally {
      if (INSTALL) {
        Exit.program("dpkg", "--purge", "flexpool");
      }
    }
  }

  @Test
  void theTarballRunsTheOtherCommands() throws Exception {
    Exit.program("tar", "-xzf", System.getProperty("tarball"), "-C", folder);
    Path flexpool =
        Files.createSymbolicLink(folder.resolve("linked"), folder.resolve("flexpool/bin/flexpool"));
    Files.writeString(
        folder.resolve("request.csv"),
        Examples.powerCsv(Examples.DAY.start(), Examples.block(96, 8, 12, -1)));
    Files.writeString(
        folder.resolve("offers.json"),
        "[" + Messages.OFFER.write(Examples.offer("a", Examples.DAY)) + "]");

    assertThat(run(flexpool, "--version").out()).startsWith("flexpool ");
    assertThat(run(flexpool, "keys", "key").out()).hasSize(45);
    assertThat(
            run(flexpool, "inspect", "request.csv", "--json").json().values("values").absoluteKwh())
        .isEqualTo(1);
    assertThat(
            run(
                    flexpool,
                    "plan",
                    "follow",
                    "--envelopes",
                    "offers.json",
                    "--request",
                    "request.csv",
                    "--solver",
                    "milp",
                    "--json")
                .json()
                .text("status"))
        .isEqualTo("planned");
    assertThat(
            run(flexpool, "study", "peak", "--buildings", 3, "--days", 1, "--json")
                .json()
                .number("peak_cut_kw"))
        .isPositive();
  }

  /** Returns the words that start it. */
  private List<Object> install() throws Exception {
    if (!INSTALL) {
      return List.of(folder.resolve("usr/bin/flexpool"));
    }
    run("dpkg", "--install", DEB);
    assertThat(
            run("stat", "-c", "%a %U", "/etc/flexpool/service.env", "/var/lib/flexpool")
                .out()
                .lines())
        .containsExactly("600 root", "700 flexpool");
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
    // As under systemd, its temporary files are its own.
    return List.of(
        "FLEXPOOL_JAVA_OPTS=-Djava.io.tmpdir=" + folder,
        "setpriv",
        "--reuid=flexpool",
        "--regid=flexpool",
        "--clear-groups",
        "/usr/bin/flexpool");
  }

  private Exit run(Object... line) throws Exception {
    Exit exit =
        Exit.program(Stream.concat(Stream.of("env", "-C", folder), Arrays.stream(line)).toArray());
    assertThat(exit.exitCode()).as(exit.out() + exit.err()).isZero();
    return exit;
  }
}
