package io.flexpool.agent.cli;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.Text;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Asks on a terminal, until the answer is usable. */
final class Questions {
  private final BufferedReader in;
  private final PrintWriter out;

  Questions(BufferedReader in, PrintWriter out) {
    this.in = in;
    this.out = out;
  }

  /** An empty answer is the {@code usual} one, and is refused if there is none. */
  <T> T ask(String question, @Nullable String usual, Function<String, T> parser)
      throws IOException {
    while (true) {
      out.print(question + (usual == null || usual.isEmpty() ? "" : " [" + usual + "]") + ": ");
      out.flush();
      String line = in.readLine();
      if (line == null) {
        throw new BadInputException(
            Fault.MISSING_DATA, "the input ended at the question \"" + question + "\"");
      }
      String answer = line.isBlank() && usual != null ? usual : line.strip();
      try {
        Checks.require(usual != null || !answer.isEmpty(), "this one needs an answer");
        return parser.apply(answer);
      } catch (BadInputException e) {
        out.println("  " + e.getMessage());
      }
    }
  }

  String text(String question, @Nullable String usual) throws IOException {
    return ask(question, usual, answer -> answer);
  }

  /** With a decimal point or comma. A {@code usual} of NaN is none. */
  double number(String question, double usual, double min, double max) throws IOException {
    return number(question, Double.isNaN(usual) ? null : Text.number(usual), min, max);
  }

  private double number(String question, @Nullable String usual, double min, double max)
      throws IOException {
    return ask(
        question,
        usual,
        answer -> {
          Checks.require(
              answer.matches("\\d{1,6}([.,]\\d{1,4})?"), "give a number, without its unit");
          return Checks.within("it", Double.parseDouble(answer.replace(',', '.')), min, max);
        });
  }

  String oneOf(String question, @Nullable String usual, List<String> words) throws IOException {
    return ask(
        question,
        usual,
        answer -> {
          String word = answer.toLowerCase(Locale.ROOT);
          Checks.require(words.contains(word), "it is one of " + String.join(", ", words));
          return word;
        });
  }

  boolean yes(String question, boolean usual) throws IOException {
    return oneOf(question, usual ? "yes" : "no", List.of("yes", "y", "no", "n")).startsWith("y");
  }
}
