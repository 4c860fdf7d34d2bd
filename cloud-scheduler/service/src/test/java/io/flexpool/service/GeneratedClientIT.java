package io.flexpool.service;

import static io.flexpool.testing.Examples.DAY;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.message.SlotReport;
import io.flexpool.testing.Exit;
import java.io.ByteArrayOutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A client that openapi-generator makes of /q/openapi, with src/test/client/Day.java as its user.
 */
@Tag("slow")
class GeneratedClientIT {
  @Test
  void compilesAndRunsADay(@TempDir Path folder) throws Exception {
    Stack stack = Stack.shared();
    Path document =
        Files.writeString(
            folder.resolve("openapi.json"), stack.api().get("/q/openapi?format=json").body());
    Exit generated =
        Exit.program(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-XX:TieredStopAtLevel=1",
            "-jar",
            Path.of("target/tools/openapi-generator-cli.jar").toAbsolutePath(),
            "generate",
            "-g",
            "java",
            "-i",
            document,
            "-o",
            folder,
            "--global-property",
            "apiTests=false,modelTests=false,apiDocs=false,modelDocs=false",
            "-p",
            "library=native,useJakartaEe=true,openApiNullable=false");
    assertThat(generated.exitCode()).as(generated.out() + generated.err()).isZero();
    assertThat(Files.readString(document)).doesNotContain("\"format\" : \"byte\"");

    Path classes = Files.createDirectory(folder.resolve("classes"));
    List<String> line =
        new ArrayList<>(
            List.of(
                "-proc:none",
                "-nowarn",
                "-encoding",
                "UTF-8",
                "-d",
                classes.toString(),
                "-cp",
                System.getProperty("java.class.path"),
                "src/test/client/Day.java"));
    try (Stream<Path> files = Files.walk(folder.resolve("src/main/java"))) {
      files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(line::add);
    }
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, errors, errors, line.toArray(String[]::new)))
        .as("%s", errors)
        .isZero();

    try (TestPool pool = new TestPool(stack);
        URLClassLoader loader =
            new URLClassLoader(new URL[] {classes.toUri().toURL()}, getClass().getClassLoader())) {
      Runnable offer =
          () -> {
            pool.offer(DAY, "a", "b");
            pool.awaitOffers(DAY, 2);
          };
      Runnable report =
          () -> {
            Stream.of("a", "b")
                .forEach(
                    asset ->
                        pool.report(asset, new SlotReport(DAY.slotStart(68), 1.2, -1, 0, null)));
            TestPool.eventually(() -> pool.get(DAY, "/delivery").integer("reports") == 2);
          };
      Object result =
          loader
              .loadClass("Day")
              .getMethod(
                  "run", String.class, String.class, String.class, Runnable.class, Runnable.class)
              .invoke(null, stack.url().toString(), Stack.TOKEN, pool.id, offer, report);

      assertThat(result).isEqualTo(List.of("16:00", 2, 2, "met", 422, 0.4, 0.4, 404, true));
    }
  }
}
