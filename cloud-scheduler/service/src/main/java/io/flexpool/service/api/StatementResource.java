package io.flexpool.service.api;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import io.flexpool.service.balance.Amounts;
import io.flexpool.service.balance.Balance;
import io.flexpool.service.balance.HouseholdBalance;
import io.flexpool.service.balance.RequestBalance;
import io.flexpool.service.body.Body;
import io.flexpool.service.body.Fields;
import io.flexpool.service.operation.rules.ConflictException;
import io.flexpool.service.settlement.DateRange;
import io.flexpool.service.settlement.HouseholdStatement;
import io.flexpool.service.settlement.Payment;
import io.flexpool.service.settlement.PeriodView;
import io.flexpool.service.settlement.Settlement;
import io.flexpool.service.settlement.Statement;
import io.flexpool.service.storage.Locks;
import io.flexpool.service.storage.PaymentRow;
import io.flexpool.service.storage.PoolRow;
import io.flexpool.time.Times;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Periods, their statements, and the months' payments. */
@Path("/api/v1/pools/{pool}")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Statements")
public class StatementResource {
  private static final int MAX_PAYMENTS = 100;
  private static final Pattern PAYMENT_ID =
      Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N} /.,_:#+()-]{0,63}");
  private static final DateTimeFormatter LOCAL_TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm");

  /** Both are dates in the pool's zone, and included. */
  public static class Dates {
    @QueryParam("from")
    @Parameter(required = true)
    @Nullable String from;

    @QueryParam("to")
    @Parameter(required = true)
    @Nullable String to;

    DateRange range() {
      return new DateRange(
          Times.date("from", Fields.needed("from", from)),
          Times.date("to", Fields.needed("to", to)));
    }
  }

  /** In the pool's currency. A penalty is negative. */
  @RegisterForReflection
  public record PaymentSettings(BigDecimal amount, double householdPercent, @Nullable String note)
      implements Body {
    public PaymentSettings {
      Checks.within("amount", amount.doubleValue(), -1e9, 1e9);
      Checks.require(amount.stripTrailingZeros().scale() <= 2, "amount must be in whole cents");
      Checks.within("household_percent", householdPercent, 0, 100);
    }
  }

  /** Its {@code id} is a name, such as an invoice number. */
  @RegisterForReflection
  public record NewPayment(
      String id, BigDecimal amount, double householdPercent, @Nullable String note)
      implements Body {}

  private final RequestContext context;
  private final Settlement settlement;

  StatementResource(RequestContext context, Settlement settlement) {
    this.context = context;
    this.settlement = settlement;
  }

  @GET
  @Path("period")
  @Operation(summary = "The pool's balance for each day of a period")
  public PeriodView getPeriod(@PathParam("pool") String pool, @BeanParam Dates dates) {
    return read(pool, dates, PeriodView::of);
  }

  @GET
  @Path("statement")
  @Operation(summary = "A period's statement, by request and by household")
  public Statement getStatement(@PathParam("pool") String pool, @BeanParam Dates dates) {
    return read(pool, dates, Statement::of);
  }

  @GET
  @Path("statement/households/{asset}")
  @Operation(summary = "One household's statement, by day")
  public HouseholdStatement getHouseholdStatement(
      @PathParam("pool") String pool, @PathParam("asset") String asset, @BeanParam Dates dates) {
    return read(
        pool, dates, (row, range) -> HouseholdStatement.of(row, range, Checks.id("asset", asset)));
  }

  @GET
  @Path("statement/requests.csv")
  @Produces(CsvExport.TYPE)
  @Operation(summary = "Export a statement's requests, in the pool's local time")
  public RestResponse<String> exportRequests(
      @PathParam("pool") String pool, @BeanParam Dates dates) {
    Statement statement = getStatement(pool, dates);
    DateTimeFormatter local = LOCAL_TIME.withZone(ZoneId.of(statement.zone()));
    Function<@Nullable Instant, String> time = at -> at == null ? "" : local.format(at);
    Balance overlap = statement.overlap();
    // With this line, the columns add up to the pool's figures.
    Stream<RequestBalance> shared =
        Stream.of(
                new RequestBalance(
                    statement.period().to(),
                    "less what two requests shared",
                    "overlap",
                    null,
                    null,
                    0 - overlap.promisedKwh(),
                    0 - overlap.deliveredKwh(),
                    0 - overlap.shortKwh(),
                    0 - overlap.unmeasuredKwh(),
                    null))
            .filter(unused -> !overlap.equals(Balance.sum(List.of())));
    return CsvExport.of(
        fileName(statement, "requests"),
        "day,request,kind,start,end,zone,promised_kwh,delivered_kwh,short_kwh,unmeasured_kwh,over_limit_kwh",
        Stream.concat(statement.requests().stream(), shared).toList(),
        each ->
            Stream.of(
                each.day(),
                each.id(),
                each.kind(),
                time.apply(each.start()),
                time.apply(each.end()),
                statement.zone(),
                each.promisedKwh(),
                each.deliveredKwh(),
                each.shortKwh(),
                each.unmeasuredKwh(),
                each.overLimitKwh()));
  }

  @GET
  @Path("statement/payments.csv")
  @Produces(CsvExport.TYPE)
  @Operation(summary = "Export a statement's payments")
  public RestResponse<String> exportPayments(
      @PathParam("pool") String pool, @BeanParam Dates dates) {
    Statement statement = getStatement(pool, dates);
    return CsvExport.of(
        fileName(statement, "payments"),
        "month,payment,amount,currency,household_percent,note",
        statement.payments(),
        each ->
            Stream.of(
                each.month(),
                each.id(),
                each.amount(),
                statement.period().currency(),
                each.householdPercent(),
                each.note()));
  }

  @GET
  @Path("statement/households.csv")
  @Produces(CsvExport.TYPE)
  @Operation(summary = "Export a statement's households")
  public RestResponse<String> exportHouseholds(
      @PathParam("pool") String pool, @BeanParam Dates dates) {
    Statement statement = getStatement(pool, dates);
    PeriodView period = statement.period();
    return CsvExport.of(
        fileName(statement, "households"),
        "from,to,asset,name,activations,promised_kwh,delivered_kwh,shifted_kwh,minutes_outside_comfort,saving,payment,currency,feedback_kwh,feedback_minutes,made_up,share,deduction,market_saving",
        statement.households(),
        each -> {
          HouseholdBalance own = each.balance();
          return Stream.of(
              period.from(),
              period.to(),
              each.asset(),
              each.name(),
              own.activations(),
              own.promisedKwh(),
              own.deliveredKwh(),
              own.shiftedKwh(),
              own.minutesOutsideComfort(),
              own.saving(),
              each.payment(),
              period.currency(),
              own.feedbackKwh(),
              own.feedbackMinutes(),
              each.payout().madeUp(),
              each.payout().share(),
              each.payout().deduction(),
              own.marketSaving());
        });
  }

  @POST
  @Path("months/{month}/payments")
  @Operation(
      summary = "Enter a payment that the pool got for a month, unless it has one of that name")
  public Payment addPayment(
      @PathParam("pool") String pool, @PathParam("month") String text, NewPayment body) {
    return savePayment(
        pool,
        month(text),
        body.id,
        new PaymentSettings(body.amount, body.householdPercent, body.note),
        false);
  }

  @PUT
  @Path("months/{month}/payments/{id}")
  @Operation(summary = "Enter or change a payment that the pool got for a month")
  public Payment putPayment(
      @PathParam("pool") String pool,
      @PathParam("month") String text,
      @PathParam("id") String id,
      PaymentSettings settings) {
    return savePayment(pool, month(text), id, settings, true);
  }

  @DELETE
  @Path("months/{month}/payments/{id}")
  @Transactional
  @Operation(summary = "Delete a payment")
  public void deletePayment(
      @PathParam("pool") String pool, @PathParam("month") String text, @PathParam("id") String id) {
    Locks.settlement(PoolRow.named(pool).id);
    Settlement.requireOpen(pool, month(text));
    PaymentRow.named(pool, month(text), id)
        .orElseThrow(() -> new NotFoundException("there is no such payment"))
        .delete();
    context.audit(pool, "delete_payment", text + " " + id);
  }

  @DELETE
  @Path("months/{month}/payments")
  @Transactional
  @Operation(summary = "Delete a payment whose name cannot stand in a path")
  public void deletePaymentNamed(
      @PathParam("pool") String pool,
      @PathParam("month") String text,
      @QueryParam("id") @Parameter(required = true) @Nullable String id) {
    deletePayment(pool, text, Fields.needed("id", id));
  }

  @PUT
  @Path("months/{month}/closed")
  @Operation(summary = "Close a month that is over, so that nothing changes its statement")
  public void closeMonth(@PathParam("pool") String pool, @PathParam("month") String text) {
    settlement.close(pool, month(text), context.actor());
  }

  @DELETE
  @Path("months/{month}/closed")
  @Operation(summary = "Reopen a month, which takes late reports in")
  public void reopenMonth(@PathParam("pool") String pool, @PathParam("month") String text) {
    settlement.reopen(pool, month(text), context.actor());
  }

  private Payment savePayment(
      String pool, YearMonth month, String id, PaymentSettings settings, boolean replace) {
    Checks.require(
        PAYMENT_ID.matcher(id).matches(),
        "id must be up to 64 letters, digits, spaces or any of / . , _ : # + ( ) -, and begin with"
            + " a letter or digit, not "
            + Text.quote(id));
    return settlement.locked(
        pool,
        () -> {
          Settlement.requireOpen(PoolRow.named(pool).id, month);
          Optional<PaymentRow> known = PaymentRow.named(pool, month, id);
          if (known.isPresent() && !replace) {
            throw new ConflictException(
                "%s has a payment %s already, of %s; delete it first, or choose another name"
                    .formatted(month, Text.quote(id), Amounts.money(known.get().cents)));
          }
          Checks.require(
              known.isPresent() || PaymentRow.of(pool, month).size() < MAX_PAYMENTS,
              "a month holds " + MAX_PAYMENTS + " payments");
          PaymentRow row = known.orElseGet(() -> new PaymentRow(pool, month, id));
          row.cents = Amounts.cents(settings.amount);
          row.householdPercent = settings.householdPercent;
          row.note = RequestContext.plain("note", settings.note, 200);
          row.persist();
          context.audit(
              pool,
              "payment",
              "%s %s: %s, %s%% to households"
                  .formatted(
                      month, id, Amounts.money(row.cents), Text.number(row.householdPercent)));
          return Payment.of(row);
        });
  }

  private <T> T read(String pool, Dates dates, BiFunction<PoolRow, DateRange, T> view) {
    DateRange range = dates.range();
    settlement.update(pool, range.from(), range.to());
    return settlement.locked(pool, () -> view.apply(PoolRow.named(pool), range));
  }

  private static String fileName(Statement statement, String part) {
    return "%s-%s-%s-%s"
        .formatted(statement.pool(), statement.period().from(), statement.period().to(), part);
  }

  private static YearMonth month(String text) {
    Checks.require(
        text.matches("(19|2[01])\\d\\d-(0[1-9]|1[0-2])"),
        "month must be like 2026-01, not " + Text.quote(text));
    return YearMonth.parse(text);
  }
}
