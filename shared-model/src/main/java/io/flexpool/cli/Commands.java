package io.flexpool.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Text;
import io.flexpool.time.Times;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.function.Function;
import picocli.CommandLine;

/** Runs a command with the project's exit codes and error messages. */
public final class Commands {
  public static final int DONE = 0;
  public static final int FAILED = 1;
  public static final int BAD_INPUT = 2;
  public static final int NOT_MET = 3;

  private Commands() {}

  /** Runs on the process's own streams and returns the exit code. */
  public static int run(Object command, String... args) {
    System.setProperty("java.util.logging.SimpleFormatter.format", "%4$s: %5$s%6$s%n");
    return run(command, utf8(System.out), utf8(System.err), args);
  }

  public static int run(Object command, PrintWriter out, PrintWriter err, String... args) {
    int code =
        new CommandLine(command)
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .registerConverter(LocalDate.class, converter(text -> Times.date("it", text)))
            .registerConverter(ZoneId.class, converter(text -> Times.zone("it", text)))
            .setParameterExceptionHandler(
                (e, unused) -> {
                  err.println("error: " + Text.printable(String.valueOf(e.getMessage())));
                  CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
                  err.println(
                      "See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
                  return BAD_INPUT;
                })
            .setExecutionExceptionHandler(
                (e, unusedLine, unusedResult) -> {
                  if (!(e instanceof BadInputException || e instanceof IOException)) {
                    throw e;
                  }
                  err.println("error: " + e.getMessage());
                  return e instanceof BadInputException ? BAD_INPUT : FAILED;
                })
            .execute(args);
    out.flush();
    err.flush();
    return code;
  }

  private static <T> CommandLine.ITypeConverter<T> converter(Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text);
      } catch (BadInputException e) {
        throw new CommandLine.TypeConversionException(e.getMessage());
      }
    };
  }

  private static PrintWriter utf8(OutputStream stream) {
    return new PrintWriter(new OutputStreamWriter(stream, UTF_8), true);
  }
}
