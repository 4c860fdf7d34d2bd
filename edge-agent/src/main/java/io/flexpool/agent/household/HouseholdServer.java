package io.flexpool.agent.household;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import io.flexpool.agent.Agent;
import io.flexpool.agent.gateway.Gateway;
import io.flexpool.agent.gateway.LocalHttp;
import io.flexpool.agent.internal.state.AgreedTerms;
import io.flexpool.agent.internal.state.PendingBreak;
import io.flexpool.secret.Secrets;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Serves the household's page on the home network, to those who know its code. */
public final class HouseholdServer implements AutoCloseable {
  static final int MAX_AWAY_DAYS = Gateway.MAX_OPT_OUT_DAYS - 1;

  /** After so many wrong codes within the time, none is tried. Open sessions go on. */
  private static final int MAX_WRONG_CODES = 5;

  private static final Duration WRONG_CODES_WITHIN = Duration.ofMinutes(10);
  private static final String TERMS_CHANGED = "comfort.changed";
  private static final String SESSION = "flexpool_household";

  /** Browsers may still hold this one. It is never set, since the dashboard's has the same name. */
  private static final String OLD_SESSION = "flexpool_session";

  private static final String LANGUAGE = "flexpool_language";

  private final String code;
  private final String session;
  private final String token;
  private final Gateway gateway;
  private final Clock clock;
  private final String style;
  private final Map<String, Language> languages = new ConcurrentHashMap<>();
  private final List<Instant> wrongCodes = new ArrayList<>();
  private final ExecutorService workers = Executors.newFixedThreadPool(2);
  private final HttpServer server;

  /** Sessions last as long as the code and the {@code secret} do. */
  public HouseholdServer(
      InetSocketAddress address, String code, String secret, Gateway gateway, Clock clock)
      throws IOException {
    this.code = code;
    this.session = Secrets.digest((secret + " " + code).getBytes(UTF_8));
    this.token = Secrets.digest(session.getBytes(UTF_8));
    this.gateway = gateway;
    this.clock = clock;
    try (InputStream in =
        Objects.requireNonNull(getClass().getResourceAsStream("/household/style.css"))) {
      this.style = new String(in.readAllBytes(), UTF_8);
    }

    server = LocalHttp.bind(address, "household.port");
    server.setExecutor(workers);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            serve(new RequestContext(exchange));
          }
        });
    server.start();
  }

  @Override
  public void close() {
    server.stop(0);
    workers.shutdownNow();
  }

  private void serve(RequestContext request) throws IOException {
    Optional<Map<String, String>> form = request.form();
    if (form.isEmpty()) {
      request.answer(
          413, "text/plain", "The limit is " + RequestContext.MAX_BODY_BYTES + " bytes.\n");
      return;
    }
    switch (request.route()) {
      case "GET /style.css" -> request.answer(200, "text/css", style);
      case "GET /" -> show(request, 200, null);
      // After a refusal, the phone has one of these in its address bar.
      case "GET /login", "GET /not-today", "GET /away", "GET /resume", "GET /band", "GET /answer" ->
          request.goHome();
      case "POST /login" -> logIn(request, form.get().getOrDefault("code", "").strip());
      case "POST /not-today", "POST /away", "POST /resume" -> pause(request, form.get());
      case "POST /band", "POST /answer" -> setTerms(request, form.get());
      default -> request.answer(404, "text/plain", "There is no such page.\n");
    }
  }

  private void show(RequestContext request, int status, @Nullable String complaint)
      throws IOException {
    Language language = language(request);
    request.answer(
        status,
        "text/html",
        isKnown(request)
            ? Page.overview(
                Overview.of(gateway, clock.instant(), Overview.MONTH_DAYS),
                language,
                token,
                complaint)
            : Page.login(language, complaint));
  }

  private void logIn(RequestContext request, String tried) throws IOException {
    int status = judge(tried);
    if (status == 200) {
      request.setCookie(SESSION, session);
      request.goHome();
    } else {
      show(request, status, status == 429 ? "login.wait" : "login.wrong");
    }
  }

  private synchronized int judge(String tried) {
    Instant now = clock.instant();
    wrongCodes.removeIf(at -> Duration.between(at, now).abs().compareTo(WRONG_CODES_WITHIN) > 0);
    if (wrongCodes.size() >= MAX_WRONG_CODES) {
      return 429;
    }
    if (Secrets.areEqual(tried, code)) {
      return 200;
    }
    wrongCodes.add(now);
    return 403;
  }

  private void pause(RequestContext request, Map<String, String> form) throws IOException {
    if (!isOwnForm(request, form)) {
      show(request, 403, "login.again");
      return;
    }

    Overview view = Overview.of(gateway, clock.instant(), 0);
    boolean stale =
        view.optedOutUntil().isAfter(view.now())
            && form.containsKey("shown")
            && !form.get("shown").equals(Long.toString(view.optedOutUntil().getEpochSecond()));
    switch (request.route()) {
      case "POST /not-today" -> change(request, Agent::optOutForToday);
      case "POST /away" -> away(request, form.getOrDefault("until", ""), view, stale);
      default -> resume(request, stale);
    }
  }

  /** A page that did not show the present break may lengthen it, but not shorten it. */
  private void away(RequestContext request, String date, Overview view, boolean stale)
      throws IOException {
    Optional<LocalDate> lastDay = awayDay(date, view.firstAwayDay());
    if (lastDay.isEmpty()) {
      show(request, 400, "pause.bad_date");
    } else if (stale
        && new PendingBreak(Instant.EPOCH, null, lastDay.get())
            .until(view.knowsZone() ? view.day().zone() : null)
            .isBefore(view.optedOutUntil())) {
      show(request, 409, "pause.changed");
    } else {
      change(request, agent -> agent.optOutThrough(lastDay.get()));
    }
  }

  private void resume(RequestContext request, boolean stale) throws IOException {
    if (stale) {
      show(request, 409, "pause.changed");
    } else {
      change(request, agent -> agent.optOutUntil(Instant.EPOCH));
    }
  }

  /**
   * A page that showed other terms changes nothing, so nobody agrees to what they have not seen.
   */
  private void setTerms(RequestContext request, Map<String, String> form) throws IOException {
    if (!isOwnForm(request, form)) {
      show(request, 403, "login.again");
      return;
    }
    AtomicReference<String> complaint = new AtomicReference<>("");
    gateway.tell(
        agent -> {
          Optional<AgreedTerms> shown =
              agent.terms().filter(terms -> ComfortPart.version(terms).equals(form.get("terms")));
          shown
              .flatMap(
                  terms ->
                      request.route().endsWith("/answer")
                          ? Optional.of(terms.answered("agree".equals(form.get("answer"))))
                          : ComfortPart.chosen(terms.inForce(), form).flatMap(terms::chosen))
              .ifPresentOrElse(
                  agent::setTerms,
                  () -> complaint.set(shown.isEmpty() ? TERMS_CHANGED : "comfort.bad_band"));
        });
    if ("".equals(complaint.get())) {
      request.goHome();
    } else {
      show(request, TERMS_CHANGED.equals(complaint.get()) ? 409 : 400, complaint.get());
    }
  }

  private boolean isOwnForm(RequestContext request, Map<String, String> form) {
    return isKnown(request) && Secrets.areEqual(form.getOrDefault("token", ""), token);
  }

  private void change(RequestContext request, Consumer<Agent> change) throws IOException {
    gateway.tell(change);
    request.goHome();
  }

  private static Optional<LocalDate> awayDay(String text, LocalDate first) {
    try {
      LocalDate date = LocalDate.parse(text);
      return date.isBefore(first) || date.isAfter(first.plusDays(MAX_AWAY_DAYS))
          ? Optional.empty()
          : Optional.of(date);
    } catch (DateTimeParseException noDate) {
      return Optional.empty();
    }
  }

  private boolean isKnown(RequestContext request) {
    return Secrets.areEqual(request.cookie(SESSION), session)
        || Secrets.areEqual(request.cookie(OLD_SESSION), session);
  }

  private Language language(RequestContext request) {
    String chosen = request.parameter("lang");
    if (Language.TAGS.contains(chosen)) {
      request.setCookie(LANGUAGE, chosen);
    }
    return languages.computeIfAbsent(
        Stream.of(chosen, request.cookie(LANGUAGE))
            .filter(Language.TAGS::contains)
            .findFirst()
            .orElseGet(() -> Language.preferred(request.header("Accept-Language"))),
        Language::new);
  }
}
