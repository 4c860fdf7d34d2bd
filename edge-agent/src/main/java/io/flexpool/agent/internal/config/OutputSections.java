package io.flexpool.agent.internal.config;

import io.flexpool.agent.device.Output;
import io.flexpool.agent.device.Role;
import io.flexpool.json.JsonBuilder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The outputs of a config, and the roles that steer. */
public record OutputSections(List<Output> outputs, @Nullable Role down, @Nullable Role up) {
  public static OutputSections read(Section config, Connections devices) {
    Map<String, Section> points = Points.merged(config, devices.profiles(), "outputs");
    Role down = role("down", config.section("control"), devices.profiles(), points.values());
    Role up = role("up", config.section("control"), devices.profiles(), points.values());
    List<Output> outputs = new ArrayList<>();
    points.forEach(
        (name, point) -> {
          Role role = point.choice("role", Role.values());
          outputs.add(OutputSection.read(name, point, devices, role == down || role == up));
        });
    return new OutputSections(List.copyOf(outputs), down, up);
  }

  /** Those of the two roles that steer. */
  public List<Output> inUse() {
    return outputs.stream().filter(output -> output.role() == down || output.role() == up).toList();
  }

  private static @Nullable Role role(
      String direction, Section control, List<Section> profiles, Collection<Section> outputs) {
    Section chooser =
        Stream.concat(
                profiles.stream().map(profile -> profile.section("control").allowing("down", "up")),
                Stream.of(control))
            .filter(section -> section.has(direction))
            .reduce((earlier, later) -> later)
            .orElse(control);
    if (!chooser.has(direction) || chooser.text(direction).equals(Points.NONE)) {
      return null;
    }
    Role role = chooser.choice(direction, Role.values());
    if (outputs.stream().noneMatch(output -> output.choice("role", Role.values()) == role)) {
      throw chooser.refusal(
          direction,
          "needs an [outputs.NAME] section with role = \"" + JsonBuilder.label(role) + "\"");
    }
    return role;
  }
}
