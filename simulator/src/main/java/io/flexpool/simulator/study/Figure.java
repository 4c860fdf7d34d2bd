package io.flexpool.simulator.study;

import io.flexpool.input.Text;
import java.util.List;

/**
 * One figure of a study. Its value is NaN where it does not apply.
 *
 * @param key its name in JSON
 * @param shown false for one that says nothing in this study, and that only the JSON holds
 */
record Figure(String key, String label, double value, int decimals, String unit, boolean shown) {
  /** Figures that are measured against the same thing, with a sentence that says what that is. */
  record Section(String title, String about, List<Figure> figures) {}

  Figure(String key, String label, double value, int decimals, String unit) {
    this(key, label, value, decimals, unit, Double.isFinite(value));
  }

  Figure shownIf(boolean applies) {
    return new Figure(key, label, value, decimals, unit, shown && applies);
  }

  String number(double of) {
    String text = Text.fixed(of, decimals);
    return text.matches("-[0.]+") ? text.substring(1) : text;
  }
}
