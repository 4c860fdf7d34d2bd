package io.flexpool.service.fleet;

import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Why a home needs a look, since when, and what to do.
 *
 * @param cause one word for programs: a gateway's health, or a state such as {@code offline}
 * @param title the same in a few plain words
 * @param since null if it is not known
 * @param until null unless it is known when it ends
 */
public record Attention(
    String cause,
    String title,
    String why,
    @Nullable Instant since,
    @Nullable Instant until,
    String advice) {
  /** It was revoked or given a new password, and has not confirmed that it holds no activation. */
  public static Attention unreleased(boolean pending, @Nullable Instant since, Instant until) {
    return pending
        ? new Attention(
            "being_released",
            "being released",
            "It has not yet confirmed that it steers no more.",
            since,
            until,
            "Wait. Its old login ends within ten minutes.")
        : new Attention(
            "unreleased",
            "release not confirmed",
            "It may go on steering its heat pump, and the emergency stop cannot reach it.",
            since,
            until,
            "Call the household, and ask them to take a break on the gateway's page.");
  }

  public static Attention neverConnected(@Nullable Instant enrolledAt) {
    return new Attention(
        "never_connected",
        "never connected",
        "Its gateway has not logged in yet.",
        enrolledAt,
        null,
        "Ask the installer to run the setup with its agent.toml. If that file is lost, issue a new"
            + " one.");
  }

  public static Attention offline(@Nullable Instant lastContact) {
    return new Attention(
        "offline",
        "offline",
        "Its gateway has left the broker. The heat pump goes on heating by itself.",
        lastContact,
        null,
        "Ask the household whether the gateway has power, and whether their internet works.");
  }

  public static Attention lockedOut(@Nullable Instant since) {
    return new Attention(
        "locked_out",
        "needs its new password",
        "Its old login has ended, and it has not used the new one.",
        since,
        null,
        "Ask the installer to run the setup with its new agent.toml.");
  }

  public static Attention silent(@Nullable Instant lastContact) {
    return new Attention(
        "silent",
        "silent",
        "Its reports have stopped, though it has not said that it is offline.",
        lastContact,
        null,
        "Run its check. If no answer comes, ask the household to switch the gateway off and on.");
  }

  /** {@code mistake} is as the gateway has put it. */
  public static Attention badConfig(String mistake, @Nullable Instant since) {
    return new Attention(
        "bad_config",
        "mistake in its config",
        "Its agent cannot start: " + mistake + ".",
        since,
        null,
        "Have the installer correct agent.toml, and start the agent again.");
  }

  public static Attention optedOut(@Nullable Instant since, @Nullable Instant until) {
    return new Attention(
        "opted_out",
        "opted out",
        "The household takes a break.",
        since,
        until,
        until == null
            ? "Do nothing, unless it lasts. A switch in the home may have been left on."
            : "Do nothing. It takes part again by itself.");
  }

  /**
   * A gateway's own words stand where its health is not known here, as it may be newer than the
   * service.
   */
  public static Attention ofHealth(String health, String note, @Nullable Instant since) {
    Optional<KnownHealth> known = KnownHealth.of(health);
    boolean isFault = !health.isEmpty() && !health.equals("ok");
    return new Attention(
        isFault ? health : "note",
        known.map(KnownHealth::title).orElse(isFault ? health.replace('_', ' ') : "offers less"),
        known.map(KnownHealth::why).orElseGet(() -> sentence(note)),
        since,
        null,
        known
            .map(KnownHealth::advice)
            .orElse(
                isFault
                    ? "Run its check."
                    : "Do nothing, unless it lasts through cold days. Then run its check."));
  }

  private static String sentence(String note) {
    return note.isEmpty()
        ? ""
        : note.substring(0, 1).toUpperCase(Locale.ROOT) + note.substring(1) + ".";
  }
}
