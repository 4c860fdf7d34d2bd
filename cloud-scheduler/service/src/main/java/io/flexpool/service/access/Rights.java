package io.flexpool.service.access;

import io.flexpool.input.Checks;
import io.flexpool.json.JsonBuilder;
import io.flexpool.service.storage.AccountRow;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What somebody may do, and where.
 *
 * @param pools null for every pool, and for what concerns the service as a whole
 */
public record Rights(Caller.Role role, @Nullable List<String> pools) {
  static final Rights ALL = new Rights(Caller.Role.OPERATOR, null);

  private static final int MAX_POOLS = 1000;

  /** Some providers put a group's parents before its name. */
  private static final Pattern GROUP =
      Pattern.compile(
          "(?:.*/)?flexpool-(operator|viewer|installer)(?::([A-Za-z0-9][\\w-]{0,63}))?");

  public Rights {
    if (pools != null) {
      Checks.length("pools", pools.size(), 0, MAX_POOLS);
      pools = pools.stream().map(id -> Checks.id("each of pools", id)).distinct().sorted().toList();
    }
  }

  /**
   * From the groups or roles that a provider names, such as {@code flexpool-viewer} or {@code
   * flexpool-operator:valley}. Of several roles, the widest counts, with its own pools.
   */
  static Optional<Rights> ofGroups(Set<String> groups) {
    List<MatchResult> own =
        groups.stream()
            .map(GROUP::matcher)
            .filter(Matcher::matches)
            .map(Matcher::toMatchResult)
            .toList();
    for (Caller.Role role :
        List.of(Caller.Role.OPERATOR, Caller.Role.VIEWER, Caller.Role.INSTALLER)) {
      List<MatchResult> given =
          own.stream().filter(group -> group.group(1).equals(JsonBuilder.label(role))).toList();
      if (!given.isEmpty()) {
        return Optional.of(
            new Rights(
                role,
                given.stream().anyMatch(group -> group.group(2) == null)
                    ? null
                    : given.stream().map(group -> group.group(2)).toList()));
      }
    }
    return Optional.empty();
  }

  public static Rights of(AccountRow account) {
    return of(account.role, account.pools);
  }

  static Rights of(String role, String @Nullable [] pools) {
    return new Rights(Caller.Role.valueOf(role), pools == null ? null : List.of(pools));
  }

  public boolean covers(String pool) {
    return pools == null || pools.contains(pool);
  }

  String @Nullable [] storedPools() {
    return pools == null ? null : pools.toArray(String[]::new);
  }

  /** For the audit trail. */
  public String inWords() {
    return JsonBuilder.label(role)
        + (pools == null
            ? ""
            : pools.isEmpty() ? " of no pool" : " of " + String.join(", ", pools));
  }
}
