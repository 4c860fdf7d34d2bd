package io.flexpool.protocols.cli;

import io.flexpool.cli.Commands;
import io.flexpool.cli.HelpOption;
import io.flexpool.input.Checks;
import io.flexpool.protocols.uftp.SigningKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code flexpool keys}. */
@Command(
    name = "flexpool keys",
    description =
        "Make a key pair for a UFTP contract. The secret key goes into FILE, for the contract. The"
            + " public key is printed, for the grid operator.")
public final class KeysCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "Must not exist yet.")
  Path file;

  @Mixin HelpOption help;

  public static void main(String[] args) {
    System.exit(Commands.run(new KeysCommand(), args));
  }

  @Override
  public Integer call() throws IOException {
    Checks.require(!Files.exists(file), file + " exists, and may hold a key that is in use");
    SigningKey key = SigningKey.generate();
    Files.writeString(
        Files.createFile(
            file,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))),
        key.secret() + "\n");
    spec.commandLine().getOut().println(key.publicKey());
    return Commands.DONE;
  }
}
