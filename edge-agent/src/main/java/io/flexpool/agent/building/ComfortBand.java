package io.flexpool.agent.building;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The indoor temperatures that the occupants accept. */
public record ComfortBand(double minC, double maxC) {
  public ComfortBand {
    Checks.within("the lower comfort limit", minC, 0, 99);
    Checks.within("the upper comfort limit", maxC, minC + 1, 100);
  }

  /** Parses {@code 19:24}. */
  public static ComfortBand parse(String text) {
    Matcher limits =
        Pattern.compile("(\\d+(?:\\.\\d+)?) *: *(\\d+(?:\\.\\d+)?)").matcher(text.strip());
    Checks.require(
        limits.matches(), "must be two temperatures in °C such as 19:24, not " + Text.quote(text));
    return new ComfortBand(
        Double.parseDouble(limits.group(1)), Double.parseDouble(limits.group(2)));
  }

  public double widthK() {
    return maxC - minC;
  }

  /** The storage state: 0 at the lower limit and 1 at the upper. It runs on outside the band. */
  public double state(double indoorC) {
    return (indoorC - minC) / widthK();
  }

  public boolean isViolatedBy(double indoorC) {
    return indoorC < minC || indoorC > maxC;
  }
}
