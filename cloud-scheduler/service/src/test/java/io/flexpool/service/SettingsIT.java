package io.flexpool.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.series.SlotValues;
import io.flexpool.stack.ApiClient;
import io.flexpool.testing.Examples;
import io.flexpool.time.LocalDay;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an operator sets, and the slips that they make. */
class SettingsIT {
  private final Stack stack = Stack.shared();
  private final ApiClient api = stack.api();

  SettingsIT() throws Exception {}

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          PUT   | | {"zone":"Europe/Zurich","gatetime":"09:00"}  | did you mean gate_time?
          PUT   | | {"zone":"Europe/Zurich","gateTime":"09:00"}  | did you mean gate_time?
          PUT   | | {"zone":"Europe/Zurich","gate":"09:00"}      | did you mean gate_time?
          PUT   | | {"zone":"Europe/Zurich","confidnece":0.5}    | did you mean confidence?
          PUT   | | {"timezone":"Europe/Zurich"}                 | did you mean zone?
          PATCH | | {"objective":{"kind":"peak","target":5}}     | objective: 'target' is not known
          PATCH | | {"colour":"red"}                             | is none of [zone, gate_time
          PATCH | | {"confidence":"high"}                        | confidence must be a number
          PATCH | | {"zone":null}                                | zone is missing
          PUT   | /days/2026-01-22/request | {"kind":"follow","kw":-1,"from":"17:00","untill":"19:00"} | did you mean until?
          PUT   | /days/2026-01-22/request | {"kind":"follow","kw":-1,"from":"17:10","until":"19:00"}  | from must be on a quarter
          PUT   | /days/2026-01-22/request | {"kind":"limit","kw":1,"from":"19:00","until":"17:00"}    | until must be later
          PUT   | /days/2026-01-22/request?priorty=1 | {}        | did you mean priority?
          GET   | /statement?from=2025-01-01&to=2026-12-31 | ''  | at most 400 days
          PUT   | /months/2026-01/payments/a | {"amount":1.005,"household_percent":5} | whole cents
          """)
  void aSlipIsRefusedAndChangesNothing(String method, String more, String body, String detail)
      throws Exception {
    String before =
        api.send("PUT", "pools/slips", "{\"zone\":\"Europe/Zurich\",\"gate_time\":\"12:00\"}")
            .body();

    ApiClient.Answer answer =
        api.send(method, "pools/slips" + Objects.requireNonNullElse(more, ""), body);

    assertThat(answer.status()).isEqualTo(400);
    assertThat(answer.json().text("detail")).contains(detail);
    assertThat(api.get("pools/slips").body()).isEqualTo(before);
  }

  @Test
  void aPatchChangesWhatItNamesAndWhatWasReadCanBePutBack() throws Exception {
    String settings =
        "{\"zone\":\"UTC\",\"gate_time\":\"12:00\",\"confidence\":0.8,\"objective\":{\"kind\":\"peak\",\"other_load_kw\":[5]},\"my_remark\":1}";
    api.send("PUT", "pools/patched", "application/x-www-form-urlencoded", settings.getBytes(UTF_8))
        .orFail();

    ApiClient.Answer patched =
        api.send("PATCH", "pools/patched", "{\"control_percent\":10,\"confidence\":null}");

    assertThat(patched.body())
        .contains(
            "\"gate_time\":\"12:00\"",
            "\"confidence\":0.9",
            "\"control_percent\":10.0",
            "{\"kind\":\"peak\",\"other_load_kw\":[5]}");
    assertThat(api.send("PUT", "pools/patched", patched.body()).body()).isEqualTo(patched.body());
  }

  @ParameterizedTest
  @CsvSource({"2026-03-29, 92, 4", "2026-10-25, 100, 12"})
  void aTypedRequestGoesByTheWallClock(String date, int slots, int asked) throws Exception {
    LocalDay day = Examples.day(date);
    stack.setClock(day.slotStart(-48));
    try (TestPool pool = new TestPool(stack)) {
      SlotValues kw =
          api.send(
                  "PUT",
                  pool.path(day, "/request"),
                  "{\"kind\":\"follow\",\"kw\":-20,\"from\":\"01:00\",\"until\":\"03:00\"}")
              .orFail()
              .values("request_kw");

      assertThat(kw).isEqualTo(Examples.block(slots, 4, 4 + asked, -20));
    }
  }
}
