package io.flexpool.service.gateways;

import io.flexpool.service.fleet.Attention;
import io.flexpool.service.fleet.Spelling;
import io.flexpool.service.fleet.Versions;
import io.flexpool.service.storage.Fleet;
import io.flexpool.service.storage.GatewayRow;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which of a pool's gateways to list, and in which order.
 *
 * @param search words that must all be found in what the list says of a gateway
 * @param onlyBehind whether to keep only those whose agent is older than it should be
 */
public record FleetSelection(Fleet.Filter filter, String search, boolean onlyBehind, Order order) {
  /** Each puts first what needs a look: the ill, the old, and those that deliver least. */
  public enum Order {
    ID,
    NAME,
    HEALTH,
    VERSION,
    DELIVERY
  }

  private record Keyed(String key, GatewayRow row) {}

  /** The ids of those that are selected, in order. */
  public List<String> assets(Fleet fleet) {
    Predicate<String> finder = Spelling.finder(search);
    return fleet.list(filter, order == Order.DELIVERY).stream()
        .filter(
            row -> (row.behind() || !onlyBehind) && (search.isBlank() || finder.test(words(row))))
        .map(row -> new Keyed(key(row) + "\0" + Spelling.sortKey(row.asset()), row))
        .sorted(Comparator.comparing(Keyed::key).thenComparing(each -> each.row.asset()))
        .map(each -> each.row.asset())
        .toList();
  }

  private static String words(GatewayRow row) {
    Attention attention = row.attention();
    return Stream.of(
            row.asset(),
            row.name(),
            row.agentVersion(),
            row.profile(),
            row.drive(),
            row.station(),
            row.health(),
            row.revoked() ? "revoked" : row.online() ? row.phase() : "offline",
            row.behind() ? "behind" : null,
            row.waitsFor(),
            attention == null ? null : attention.title())
        .filter(Objects::nonNull)
        .collect(Collectors.joining(" "));
  }

  private String key(GatewayRow row) {
    return switch (order) {
      case ID -> "";
      case NAME -> row.name().isEmpty() ? "1" : "0" + Spelling.sortKey(row.name());
      case HEALTH -> urgency(row) + row.health();
      case VERSION -> Versions.sortKey(row.agentVersion());
      case DELIVERY ->
          Optional.ofNullable(row.deliveredPercent())
              .map(
                  percent ->
                      Spelling.sortKey(Long.toString(Math.max(Math.round(1000 * percent), 0))))
              .orElse("none");
    };
  }

  private static int urgency(GatewayRow row) {
    if (row.steeredUntil() != null) {
      return 0;
    }
    if (row.revoked()) {
      return 5;
    }
    if (!row.online()) {
      return 1;
    }
    return !row.health().isEmpty() && !row.health().equals("ok")
        ? 2
        : row.attention() != null ? 3 : 4;
  }
}
