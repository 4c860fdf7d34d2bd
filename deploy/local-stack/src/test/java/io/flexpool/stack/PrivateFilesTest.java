package io.flexpool.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PrivateFilesTest {
  @TempDir Path shared;
  private Path own;

  @BeforeEach
  void create() throws IOException {
    own = PrivateFiles.ownFolderIn(shared, "programs");
  }

  @Test
  void aUsersFolderIsPrivateAndIsFoundAgain() throws IOException {
    assertThat(own).hasFileName("programs-" + Files.getOwner(shared).getName());
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(own)))
        .isEqualTo("rwx------");
    assertThat(PrivateFiles.ownFolderIn(shared, "programs")).isEqualTo(own);
    assertThat(shared.toFile().listFiles()).containsExactly(own.toFile());
  }

  @Test
  void oneThatOthersCanWriteToIsRefused() throws IOException {
    Files.setPosixFilePermissions(own, PosixFilePermissions.fromString("rwx-w--w-"));

    assertRefused();
  }

  @Test
  void aLinkInItsPlaceIsRefused() throws IOException {
    Files.createSymbolicLink(own, Files.move(own, shared.resolve("elsewhere")));

    assertRefused();
  }

  @Test
  void anotherUsersIsRefused() throws IOException {
    assumeTrue(Files.getOwner(own).getName().equals("root"), "only root can give a folder away");
    Files.setAttribute(own, "unix:uid", 65_534);

    assertRefused();
  }

  private void assertRefused() {
    assertThatIOException()
        .isThrownBy(() -> PrivateFiles.ownFolderIn(shared, "programs"))
        .withMessageStartingWith(own + " is not this user's private folder");
  }
}
