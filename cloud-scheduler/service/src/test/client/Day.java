import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.openapitools.client.ApiClient;
import org.openapitools.client.ApiException;
import org.openapitools.client.api.*;
import org.openapitools.client.model.*;

/** Runs a day through a generated client alone, and returns what it saw. */
public class Day {
  private static final String DAY = "2026-01-22";

  public static List<Object> run(String url, String token, String pool, Runnable offer, Runnable report) throws ApiException {
    ApiClient client = new ApiClient();
    client.updateBaseUri(url);
    client.setRequestInterceptor(request -> request.header("Authorization", "Bearer " + token));
    List<Object> seen = new ArrayList<>();

    new PoolsApi(client).putPool(pool, new PoolSettings().zone("Europe/Zurich"));
    seen.add(new PoolsApi(client).patchPool(pool, new PatchPoolSettings().gateTime("16:00")).getGateTime());
    new GatewaysApi(client).enrolGateway(pool, new NewGateway().asset("a"));
    List<Double> zeros = Collections.nCopies(120, 0.0);
    WeatherBody weather = new WeatherBody().start(OffsetDateTime.parse("2026-01-22T00:00+01:00")).outdoorC(zeros).ghiWM2(zeros);
    new DaysApi(client).putForecast(DAY, pool, weather, null, null, null, null, null, null);
    offer.run();
    seen.add(new DaysApi(client).listOffers(DAY, pool).size());

    RequestBody request = new RequestBody().kind(RequestKind.FOLLOW).kw(-2.0).from("17:00").until("19:00");
    seen.add(plan(client, pool, request).getActivations().size());
    seen.add(new RequestsApi(client).listRequests(DAY, pool).getItems().get(0).getStatus().getValue());
    try {
      plan(client, pool, request.kw(-200.0));
    } catch (ApiException refusal) {
      seen.add(refusal.getCode());
    }

    new ServiceApi(client).setClock(new ClockSetting().now(OffsetDateTime.parse("2026-01-23T08:00+01:00")));
    report.run();
    seen.add(new DeliveryApi(client).getDelivery(DAY, pool).getBalance().getDeliveredKwh());
    StatementsApi statements = new StatementsApi(client);
    statements.putPayment("invoice", "2026-01", pool, new PaymentSettings().amount(BigDecimal.TEN).householdPercent(50.0));
    seen.add(statements.getStatement(pool, DAY, DAY).getRequests().get(0).getDeliveredKwh());
    try {
      new GatewaysApi(client).getGateway("nobody", pool);
    } catch (ApiException refusal) {
      seen.add(refusal.getCode());
    }
    seen.add(new PoolsApi(client).stopPool(pool).getStopped());
    return seen;
  }

  private static PlanView plan(ApiClient client, String pool, RequestBody request) throws ApiException {
    return new PlansApi(client).makePlan(DAY, pool, null, null, null, null, null, null, null, null, null, null, null, null, null, null, null, request);
  }
}
