package io.flexpool.agent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.agent.config.Draft;
import io.flexpool.agent.internal.config.Section;
import io.flexpool.agent.internal.config.StateDirectory;
import io.flexpool.agent.store.StateFolder;
import io.flexpool.cli.Commands;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code flexpool agent setup}. */
@Command(
    name = "setup",
    description =
        "Ask a few questions, write the config, and check it. An existing config keeps all that you"
            + " do not change.")
final class SetupCommand implements Callable<Integer> {
  @Spec CommandSpec spec;
  @Mixin ConfigOption config;

  @Option(
      names = "--enrolment",
      paramLabel = "FILE",
      description = "The aggregator's agent.toml for this gateway, or the JSON that holds it.")
  @Nullable Path enrolment;

  @Option(
      names = "--state-dir",
      paramLabel = "FOLDER",
      description = "Where the agent keeps its state, if not in /var/lib/flexpool-agent.")
  @Nullable Path stateDir;

  @Option(
      names = "--history",
      paramLabel = "FILE",
      description = "Past measurements, which save the week of observing.")
  @Nullable Path historyFile;

  @Option(
      names = "--wait",
      paramLabel = "SECONDS",
      description = "How long to wait for sensors on MQTT (default: ${DEFAULT-VALUE}).")
  double waitSeconds = 60;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    Questions questions =
        new Questions(new BufferedReader(new InputStreamReader(System.in, UTF_8)), out);
    Draft draft =
        enrolment != null
            ? Draft.ofEnrolment(enrolment)
            : questions.ask("The enrolment's file", null, name -> Draft.ofEnrolment(Path.of(name)));
    InstalledConfig installed = InstalledConfig.read(config.file);
    Section enrolled = Section.parse(config.file, draft.toToml());
    boolean rotation = installed.isRotatedBy(enrolled) && stateDir == null && historyFile == null;
    boolean moves =
        !installed.exists()
            || !installed.differs(enrolled, "url")
            || questions.yes(
                "The enrolment names another broker, "
                    + enrolled.section("broker").text("url")
                    + ". Use it",
                true);
    if (rotation) {
      out.println("This is a new login for the same gateway. All other settings stay.");
    } else {
      Optional.ofNullable(stateDir)
          .ifPresent(path -> draft.put("", "state_dir", path.toAbsolutePath().toString()));
      Optional.ofNullable(historyFile)
          .ifPresent(path -> draft.put("", "history_file", path.toAbsolutePath().toString()));
      new Interview(questions, out, draft, installed).run();
    }
    save(
        installed.with(
            draft,
            (section, key) -> section.equals("broker") ? moves || !key.equals("url") : !rotation),
        installed.isSample ? "sample" : "old config",
        out);

    int checked = CheckCommand.check(config, waitSeconds, false, out);
    if (checked != Commands.DONE) {
      out.println(
          "Mend that in " + config.file + " or on the devices, and run \"flexpool-agent check\".");
      return checked;
    }
    if (rotation || StateFolder.isInUse(StateDirectory.of(Section.read(config.file)))) {
      out.println("Make the agent use it with \"systemctl restart flexpool-agent\".");
      return Commands.DONE;
    }
    int tested =
        questions.yes(
                "Steer the heat pump now, for up to "
                    + TestCommand.USUAL_MINUTES
                    + " minutes, while you watch",
                false)
            ? TestCommand.test(config, TestCommand.USUAL_MINUTES, false, out)
            : Commands.DONE;
    out.println(
        "Start the agent with \"systemctl enable --now flexpool-agent\". On a desk, use the command"
            + " \"run\" with the same --config.");
    return tested;
  }

  /** The config holds passwords. An old one is kept, and so are its owner and permissions. */
  private void save(String text, String replaced, PrintWriter out) throws IOException {
    Path file = config.file.toAbsolutePath();
    try {
      if (Files.exists(file)) {
        Path kept = Files.createTempFile(file.getParent(), file.getFileName() + ".", ".old");
        Files.write(kept, Files.readAllBytes(file));
        out.println("The " + replaced + " is kept as " + kept + ".");
      } else {
        Files.createFile(
            file,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
      }
      Files.writeString(file, text);
    } catch (IOException e) {
      out.println("\n" + text);
      throw new IOException(
          "cannot write " + file + "; run setup with sudo, or save the config above by hand", e);
    }
    out.println("Wrote " + file + ".\n");
  }
}
