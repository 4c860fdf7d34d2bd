package io.flexpool.table;

import java.nio.charset.Charset;
import java.util.stream.IntStream;

/**
 * Tells the two character sets apart in which spreadsheets save text that is not UTF-8:
 * Windows-1252 and Mac Roman. The one under which the text reads more like words is taken, and
 * Windows-1252 in a tie.
 */
final class LegacyCharset {
  private static final Charset WINDOWS = Charset.forName("windows-1252");
  private static final String MAC = "x-MacRoman";

  /** Each has the byte of a common letter of the other set, and is itself seldom written. */
  private static final String RARE_LETTERS = "ŠšŽžŸŒƒªºˆˇıﬁﬂπΩ";

  private LegacyCharset() {}

  static Charset of(byte[] sample) {
    if (!Charset.isSupported(MAC)) {
      return WINDOWS;
    }
    Charset mac = Charset.forName(MAC);
    return likeness(new String(sample, mac)) > likeness(new String(sample, WINDOWS))
        ? mac
        : WINDOWS;
  }

  private static int likeness(String text) {
    String padded = " " + text + " ";
    return IntStream.range(1, padded.length() - 1)
        .filter(i -> padded.charAt(i) > 0x7f)
        .map(i -> likeness(padded.charAt(i - 1), padded.charAt(i), padded.charAt(i + 1)))
        .sum();
  }

  /**
   * 1 for a character that is usual between its neighbours, and -2 for one that never stands there.
   */
  private static int likeness(char before, char own, char after) {
    boolean follows = Character.isLetter(before);
    boolean leads = Character.isLetter(after);
    if (Character.isLetter(own)) {
      if (Character.isUpperCase(own) && Character.isLowerCase(before)) {
        return -2;
      }
      return (follows || leads) && RARE_LETTERS.indexOf(own) < 0 ? 1 : 0;
    }
    boolean usual =
        switch (own) {
          case '’' -> follows;
          case '„', '“', '”', '‘', '«', '»' -> follows != leads;
          case '–' -> !Character.isLowerCase(after);
          case '°' -> after == 'C' || after == 'F';
          case '²' -> before == 'm';
          case '€', '…' -> !leads;
          default -> false;
        };
    return usual ? 1 : own == '\ufffd' || (follows && leads) ? -2 : 0;
  }
}
