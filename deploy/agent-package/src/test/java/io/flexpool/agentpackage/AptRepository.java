package io.flexpool.agentpackage;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;

/** A repository with a key of its own, and an apt whose only source is that repository. */
final class AptRepository implements AutoCloseable {
  private final Path folder;

  AptRepository(Path folder) throws Exception {
    this.folder = folder;
    Folders.program("reprepro");
    Files.createDirectories(folder.resolve("lists/partial"));
    Files.createDirectories(folder.resolve("archives/partial"));
    Files.createDirectories(folder.resolve("empty"));
    Files.setPosixFilePermissions(
        Files.createDirectories(folder.resolve("gnupg")),
        PosixFilePermissions.fromString("rwx------"));
    succeed(
        Folders.program("gpg"),
        "--batch",
        "--passphrase",
        "",
        "--quick-generate-key",
        "packages@example.invalid",
        "ed25519");
    Files.writeString(
        folder.resolve("apt.conf"),
        """
        Dir::Etc::SourceList "FOLDER/sources.list";
        Dir::Etc::SourceParts "FOLDER/empty";
        Dir::Etc::Parts "FOLDER/empty";
        Dir::State::Lists "FOLDER/lists";
        Dir::Cache "FOLDER";
        Unattended-Upgrade::LogDir "FOLDER";
        Unattended-Upgrade::OnlyOnACPower "false";
        Unattended-Upgrade::Skip-Updates-On-Metered-Connections "false";
        Unattended-Upgrade::Remove-Unused-Kernel-Packages "false";
        """
                .replace("FOLDER", folder.toString())
            + Files.readString(Path.of("src/files/52flexpool-agent")));
  }

  Path served() {
    return folder.resolve("repository/public");
  }

  Exit keep(String action, Object... more) throws Exception {
    return run(
        Stream.concat(
                Stream.of(
                    Folders.home().resolve("deploy/apt-repository"),
                    action,
                    folder.resolve("repository")),
                Stream.of(more))
            .toArray());
  }

  /** Makes a suite the source, and fetches its index. */
  Exit follow(String suite) throws Exception {
    Files.writeString(
        folder.resolve("sources.list"),
        "deb [signed-by=%s] copy:%s %s main%n"
            .formatted(served().resolve("flexpool.gpg"), served(), suite));
    return run("apt-get", "update", "--error-on=any");
  }

  /** The versions of the agent that a suite holds. */
  List<String> versionsIn(String suite) throws Exception {
    Exit update = follow(suite);
    assertThat(update.exitCode()).as(update.err()).isZero();
    return run("apt-cache", "madison", "flexpool-agent")
        .out()
        .lines()
        .map(line -> line.split("\\|", -1)[1].strip())
        .toList();
  }

  String succeed(Object... line) throws Exception {
    Exit exit = run(line);
    assertThat(exit.exitCode()).as(exit.out() + exit.err()).isZero();
    return exit.out();
  }

  private Exit run(Object... line) throws IOException, InterruptedException {
    return Exit.program(
        Stream.concat(
                Stream.of(
                    "env",
                    "GNUPGHOME=" + folder.resolve("gnupg"),
                    "APT_CONFIG=" + folder.resolve("apt.conf"),
                    "FLEXPOOL_APT_KEY=packages@example.invalid",
                    "DEBIAN_FRONTEND=noninteractive"),
                Stream.of(line))
            .toArray());
  }

  @Override
  public void close() throws IOException {
    new ProcessBuilder("gpgconf", "--homedir", folder.resolve("gnupg").toString(), "--kill", "all")
        .start()
        .onExit()
        .join();
  }
}
