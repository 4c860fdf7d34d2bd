package io.flexpool.reading;

import io.flexpool.series.Unit;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A series that a file offers: a column, or one register's rows of it. */
final class Column {
  final Sheet sheet;
  final List<String> register;
  final int index;
  final CellSurvey cells;

  /** The file's name without its ending, if several files are read as one. */
  final String label;

  /** Its register's name, then its header cells from top to bottom. */
  final List<String> titles;

  private final List<String> otherNames;
  private final Optional<Unit> unit;

  Column(
      Sheet sheet,
      List<String> register,
      int index,
      String label,
      List<String> titles,
      List<String> otherNames,
      CellSurvey cells) {
    this.sheet = sheet;
    this.register = register;
    this.index = index;
    this.label = label;
    this.titles = titles;
    this.otherNames = otherNames;
    this.cells = cells;
    this.unit =
        unitTexts().stream()
            .filter(text -> !text.isEmpty())
            .flatMap(text -> Unit.in(text).stream())
            .findFirst();
  }

  String name() {
    String own = titles.isEmpty() ? position() : String.join(" ", titles);
    return label.isEmpty() ? own : label + ": " + own;
  }

  String position() {
    return "column " + (index + 1);
  }

  /** The texts that may state its unit, the surest first. */
  List<String> unitTexts() {
    List<String> texts = new ArrayList<>(titles);
    Collections.reverse(texts);
    texts.add(cells.unitText());
    texts.add(label);
    return texts;
  }

  /** The unit that its values are read in. */
  Optional<Unit> unit() {
    return unit;
  }

  boolean statesUnit(Pattern spelling) {
    return unitTexts().stream().anyMatch(text -> spelling.matcher(text).find());
  }

  boolean measures(Unit.Measure measure) {
    return unit.filter(own -> own.measure == measure).isPresent();
  }

  boolean isTitled(String text) {
    return Stream.concat(titles.stream(), Stream.of(String.join(" ", titles)))
        .anyMatch(title -> !title.isEmpty() && plain(title).equals(plain(text)));
  }

  /** By its titles or, if it holds numbers, by its file. */
  boolean isNamed(String text) {
    return isTitled(text)
        || (!cells.isEmpty()
            && !label.isEmpty()
            && (plain(label).equals(plain(text)) || plain(name()).equals(plain(text))));
  }

  boolean nameHolds(String part) {
    return plain(name()).contains(plain(part));
  }

  /** By its position, or by what stands above its titles. */
  boolean isKnownAs(String part) {
    return isPosition(part)
        ? plain(part).equals(position())
        : otherNames.stream().anyMatch(name -> plain(name).contains(plain(part)));
  }

  static boolean isPosition(String part) {
    return plain(part).matches("column \\d+");
  }

  static String plain(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("\\s+", " ")
        .strip();
  }
}
