package io.flexpool.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A throwaway authority, {@code ca.pem}, with a server certificate for 127.0.0.1 and a client's.
 */
public final class Certificates {
  private final Path folder;

  public Certificates(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    issue("ca");
    for (String name : List.of("server", "client")) {
      issue(
          name,
          "-CA",
          folder.resolve("ca.pem"),
          "-CAkey",
          folder.resolve("ca.key"),
          "-addext",
          "subjectAltName=IP:127.0.0.1",
          "-addext",
          "basicConstraints=CA:FALSE");
    }
  }

  public String mosquittoLines() {
    return "cafile %s/ca.pem\ncertfile %<s/server.pem\nkeyfile %<s/server.key".formatted(folder);
  }

  private void issue(String name, Object... more) throws IOException, InterruptedException {
    List<Object> line =
        new ArrayList<>(
            List.of(
                Folders.program("openssl"),
                "req",
                "-x509",
                "-nodes",
                "-days",
                2,
                "-subj",
                "/CN=" + name));
    line.addAll(
        List.of(
            "-newkey",
            "ec",
            "-pkeyopt",
            "ec_paramgen_curve:P-256",
            "-keyout",
            folder.resolve(name + ".key"),
            "-out",
            folder.resolve(name + ".pem")));
    line.addAll(List.of(more));
    Exit exit = Exit.program(line.toArray());
    assertThat(exit.exitCode()).as(exit.err()).isZero();
  }
}
