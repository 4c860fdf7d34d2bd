package io.flexpool.testing;

import io.flexpool.input.BadInputException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/** Damages good input at random. Longer runs take {@code -Dfuzz.rounds}. */
public final class Fuzz {
  private static final List<String> PIECES =
      List.of(
          "\"",
          ",",
          ";",
          "\n",
          "-",
          ".",
          ":",
          "0",
          "99",
          "e400",
          "null",
          "[",
          "]",
          "{",
          "}",
          " - ",
          "24:00",
          "\0",
          "9999999999",
          "Z",
          "/",
          "+",
          "é",
          "true");

  private Fuzz() {}

  /**
   * Fails unless the reader takes each damaged input or refuses it clearly. Returns how many it
   * refused.
   */
  public static int refusals(byte[] good, Consumer<byte[]> reader) {
    Random random = new Random(good.length);
    int refused = 0;
    for (int round = 0; round < Integer.getInteger("fuzz.rounds", 400); round++) {
      StringBuilder text = new StringBuilder(new String(good, StandardCharsets.ISO_8859_1));
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        int end = Math.min(text.length(), at + random.nextInt(random.nextBoolean() ? 2 : 12));
        text.replace(
            at,
            end,
            switch (random.nextInt(4)) {
              case 0 -> "";
              case 1 -> String.valueOf((char) random.nextInt(256));
              case 2 -> text.substring(at, end).repeat(3);
              default -> PIECES.get(random.nextInt(PIECES.size()));
            });
      }
      try {
        reader.accept(text.toString().getBytes(StandardCharsets.ISO_8859_1));
      } catch (BadInputException e) {
        refused++;
      } catch (RuntimeException e) {
        throw new AssertionError("no clear refusal of: " + text, e);
      }
    }
    return refused;
  }
}
