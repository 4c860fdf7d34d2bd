package io.flexpool.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.flexpool.series.SlotValues;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class JsonNumbersTest {
  @Test
  void numbersAreWrittenAsJavaSpellsThemAndReadBackExactly() {
    Random random = new Random(1);
    SlotValues values =
        SlotValues.generate(
            20_000,
            i ->
                i < 4000
                    ? (i - 2000) / 1000.0
                    : i % 2 == 0
                        ? random.nextInt(-999_999_999, 1_000_000_000) / 1000.0
                        : random.nextGaussian() * Math.pow(10, i % 40 - 20));
    String text = new JsonBuilder().put("x", values).toString();

    assertThat(JsonSource.parseOwn(text).values("x")).isEqualTo(values);
    assertThat(text)
        .startsWith(
            values.window(0, 4001).stream()
                .mapToObj(Double::toString)
                .collect(Collectors.joining(",", "{\"x\":[", ",")));
  }

  @Test
  void anArrayMayTurnFromNumbersToSomethingElse() {
    JsonObject json =
        JsonSource.parseOwn("{\"gap\":[1,2.5,null,4],\"text\":[1,\"2\"],\"huge\":[1,1e999]}");

    assertThat(json.values("gap")).isEqualTo(SlotValues.of(1, 2.5, Double.NaN, 4));
    assertThatThrownBy(() -> json.values("text")).hasMessage("text[1] must be a number");
    assertThatThrownBy(() -> json.values("huge")).hasMessageContaining("huge[1]");
    assertThatThrownBy(() -> JsonSource.parseOwn("{\"x\":[1,2"))
        .hasMessageContaining("not valid JSON");
  }
}
