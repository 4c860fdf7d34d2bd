package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.service.access.Caller;
import io.flexpool.service.access.Rights;
import io.flexpool.service.body.IgnoredInput;
import io.flexpool.service.operation.rules.PoolDay;
import io.flexpool.service.storage.AuditRow;
import io.flexpool.service.storage.ManagedGateway;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.time.Times;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import jakarta.ws.rs.NotFoundException;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The request at hand: who makes it, and when. */
@RequestScoped
class RequestContext {
  private final IgnoredInput ignored;
  private final RoutingContext request;
  private final Clock clock;

  RequestContext(IgnoredInput ignored, RoutingContext request, Clock clock) {
    this.ignored = ignored;
    this.request = request;
    this.clock = clock;
  }

  static PoolDay day(String pool, String date) {
    return PoolRow.named(pool).day(Times.date("day", date));
  }

  static ManagedGateway gateway(
      String pool, String asset, BiFunction<String, String, Optional<ManagedGateway>> finder) {
    return finder
        .apply(PoolRow.named(pool).id, Checks.id("asset", asset))
        .orElseThrow(() -> new NotFoundException("the pool " + pool + " has no gateway " + asset));
  }

  /** An empty parameter, as a form sends it, counts as absent. */
  static Optional<String> given(@Nullable String parameter) {
    return Optional.ofNullable(parameter).filter(text -> !text.isBlank());
  }

  /** One line that is safe in every page, log and spreadsheet. */
  static String plain(String field, @Nullable String text, int maxChars) {
    String own = Objects.requireNonNullElse(text, "");
    Checks.require(
        own.length() <= maxChars && own.equals(Text.printable(own)),
        field + " must be plain text of at most " + maxChars + " characters");
    return own;
  }

  LocalDate dayOrToday(String pool, String field, @Nullable String date) {
    return given(date)
        .map(text -> Times.date(field, text))
        .orElseGet(() -> PoolRow.named(pool).today(now()).date());
  }

  IgnoredInput ignored() {
    return ignored;
  }

  Caller caller() {
    return Caller.of(request);
  }

  Rights rights() {
    return caller().rights();
  }

  String actor() {
    return caller().name();
  }

  Instant now() {
    return clock.instant();
  }

  void audit(@Nullable String pool, String action, String detail) {
    AuditRow.add(now(), actor(), pool, action, detail);
  }

  void auditAbout(String pool, String asset, String action, String more) {
    AuditRow.addAbout(now(), actor(), pool, asset, action, more);
  }

  RoutingContext http() {
    return request;
  }
}
