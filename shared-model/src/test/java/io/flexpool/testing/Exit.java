package io.flexpool.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.cli.Commands;
import io.flexpool.json.JsonObject;
import io.flexpool.json.JsonSource;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/** The result of a command, run in this process or as a program. */
public record Exit(int exitCode, String out, String err) {
  public static Exit command(Object command, Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code = Commands.run(command, new PrintWriter(out), new PrintWriter(err), texts(args));
    return new Exit(code, out.toString(), err.toString());
  }

  public static Exit program(Object... line) throws IOException, InterruptedException {
    Path out = Files.createTempFile("flexpool-out", ".txt");
    Path err = Files.createTempFile("flexpool-err", ".txt");
    Process process =
        new ProcessBuilder(texts(line))
            .directory(Folders.home().toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertThat(process.waitFor(6, TimeUnit.MINUTES)).as("%s ends", line[0]).isTrue();
      return new Exit(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      process.destroy();
      Files.delete(out);
      Files.delete(err);
    }
  }

  public JsonObject json() {
    return JsonSource.parse(out.getBytes(UTF_8), Integer.MAX_VALUE);
  }

  private static String[] texts(Object... args) {
    return Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
  }
}
