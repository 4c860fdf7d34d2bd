package io.flexpool.agent.internal.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A config as its lines, so that keys can be set while all else stays as it was written. */
public final class ConfigText {
  private static final Pattern HEADER = Pattern.compile("\\s*\\[\\s*([^\\]]*?)\\s*]\\s*(#.*)?");
  private static final Pattern KEY = Pattern.compile("\\s*([\\w-]+)\\s*=.*");

  /** By section, its lines with its header. Those before any section have the empty name. */
  private final Map<String, List<String>> sections = new LinkedHashMap<>();

  public ConfigText(String text) {
    List<String> lines = new ArrayList<>();
    sections.put("", lines);
    for (String line : text.lines().toList()) {
      Matcher header = HEADER.matcher(line);
      if (header.matches()) {
        lines = sections.computeIfAbsent(header.group(1), unused -> new ArrayList<>());
      }
      lines.add(line);
    }
  }

  /**
   * Sets each key of another text that is {@code wanted}, by its section and name. Sections without
   * keys are added.
   */
  public void setAll(ConfigText other, BiPredicate<String, String> wanted) {
    other.sections.forEach(
        (section, lines) -> {
          if (lines.stream().allMatch(line -> keyOf(line).isEmpty()) && wanted.test(section, "")) {
            linesOf(section);
          }
          for (String line : lines) {
            keyOf(line)
                .filter(key -> wanted.test(section, key))
                .ifPresent(key -> set(section, key, line));
          }
        });
  }

  public void remove(String section) {
    sections.remove(section);
  }

  public void remove(String section, String key) {
    sections
        .getOrDefault(section, new ArrayList<>())
        .removeIf(line -> keyOf(line).equals(Optional.of(key)));
  }

  @Override
  public String toString() {
    return sections.values().stream()
        .flatMap(List::stream)
        .collect(Collectors.joining("\n", "", "\n"));
  }

  private void set(String section, String key, String line) {
    List<String> lines = linesOf(section);
    int end = section.isEmpty() ? 0 : 1;
    for (int i = 0; i < lines.size(); i++) {
      Optional<String> present = keyOf(lines.get(i));
      if (present.equals(Optional.of(key))) {
        lines.set(i, line);
        return;
      }
      end = present.isPresent() && !lines.get(i).strip().endsWith("[") ? i + 1 : end;
    }
    lines.add(end, line);
  }

  private List<String> linesOf(String section) {
    return sections.computeIfAbsent(section, name -> new ArrayList<>(List.of("\n[" + name + "]")));
  }

  private static Optional<String> keyOf(String line) {
    Matcher key = KEY.matcher(line);
    return key.matches() ? Optional.of(key.group(1)) : Optional.empty();
  }
}
