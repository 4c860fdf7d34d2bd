package io.flexpool.message;

import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.flexpool.flexibility.Flexibility;
import io.flexpool.flexibility.Shift;
import io.flexpool.flexibility.Store;
import io.flexpool.input.BadInputException;
import io.flexpool.input.Fault;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Fuzz;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessagesTest {
  private static final Activation ACTIVATION =
      new Activation(DAY.slotStart(8), SlotValues.of(-1, 0, 0.1), SlotValues.of(2, 2, 2));
  private static final Setpoints SETPOINTS =
      new Setpoints("a", 7, DAY.start(), List.of(ACTIVATION));
  private static final Report REPORT =
      new Report(
          "a",
          List.of(
              new SlotReport(DAY.start(), 1.25, -0.5, 0, "comfort"),
              new SlotReport(DAY.slotStart(1), Double.NaN, 0, Double.NaN, null)));
  private static final Status STATUS =
      new Status(
          "a",
          true,
          "testing",
          7,
          true,
          3,
          "a note",
          "ok",
          new Equipment("1.2", "idm", "sg_ready/none"));
  private static final String OFFER = Messages.OFFER.write(Examples.offer("a", DAY)).toString();

  @Test
  void everyMessageSurvivesTheWire() {
    roundTrip(Messages.OFFER, Examples.offer("a", Examples.day("2026-03-29")));
    roundTrip(Messages.OFFER, Examples.offer("a", Examples.day("2026-10-25")));
    roundTrip(Messages.FORECAST, Examples.forecast(DAY));
    roundTrip(Messages.SETPOINTS, SETPOINTS);
    roundTrip(Messages.REPORT, REPORT);
    roundTrip(Messages.STATUS, STATUS);
    roundTrip(Messages.STATUS, Status.offline("a"));
  }

  @Test
  void damagedMessagesAreReadOrClearlyRefused() {
    Offer plain = Examples.offer("a", DAY);
    Flexibility own = plain.flexibility();
    fuzz(
        Messages.OFFER,
        plain.with(
            new Flexibility(
                "a",
                own.baselineKw(),
                own.envelopes(),
                List.of(new Shift(0, 0, 8, 8, 0.5, SlotValues.constant(96, -1))))));
    fuzz(
        Messages.OFFER,
        Examples.offer("a", DAY, Examples.store(DAY, Examples.BLOCK, Examples.ANY_POWER), 2));
    Activation course =
        new Activation(
            DAY.start(),
            SlotValues.of(1, -2, 0.4),
            SlotValues.of(2, 2, 2),
            SlotValues.of(1, -2, 0));
    fuzz(Messages.SETPOINTS, new Setpoints("a", 7, DAY.start(), List.of(course)));
    fuzz(
        Messages.REPORT, new Report("a", List.of(new SlotReport(DAY.start(), 2, 0, 0, null, 1.5))));
    fuzz(Messages.FORECAST, Examples.forecast(DAY));
    fuzz(Messages.SETPOINTS, SETPOINTS);
    fuzz(Messages.REPORT, REPORT);
    fuzz(Messages.STATUS, STATUS);
    fuzz(Messages.RECEIPT, Receipt.of(new byte[1]));
    fuzz(Messages.FEEDBACK, new Feedback("north", DAY.start(), DAY.start().plusSeconds(600), 0.25));
    fuzz(Messages.FEEDBACK, new Feedback(null, DAY.start(), DAY.slotStart(1), 0));
    fuzz(
        Messages.REPORT,
        new Report("a", List.of(new SlotReport(DAY.start(), 0, -2, 0, null, 0, null, 15))));
  }

  private static <T> void fuzz(Codec<T> codec, T message) {
    roundTrip(codec, message);
    assertThat(Fuzz.refusals(codec.encode(message), codec::decode)).isPositive();
  }

  @Test
  void theWireFormatIsFixed() {
    assertThat(Messages.SETPOINTS.write(SETPOINTS))
        .hasToString(
            """
            {"version":1,"asset":"a","revision":7,"issued_at":"2026-01-21T23:00:00Z",\
            "activations":[{"start":"2026-01-22T01:00:00Z","offsets_kw":[-1.0,0.0,0.1],\
            "baseline_kw":[2.0,2.0,2.0]}]}\
            """);
    assertThat(Messages.REPORT.write(REPORT).toString()).contains("\"power_kw\":null");
  }

  @Test
  void unknownFieldsAreIgnored() {
    String newer = OFFER.replaceFirst("\\{", "{\"later\":{\"x\":[1,null,{}]},");
    assertThat(Messages.OFFER.decode(newer.getBytes(UTF_8))).isEqualTo(Examples.offer("a", DAY));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -1.0,         | NaN,          | NOT_FINITE          | envelopes[0]: down_kw[0]
          -1.0,         | null,         | NOT_FINITE          | envelopes[0]: down_kw[0]
          1.5,          | 1e999,        | NOT_FINITE          | up_kw[0]
          -1.0,         | 0.5,          | INVALID_VALUE       | down_kw[0] must be from -100000 to 0
          -1.0,         | "x",          | MALFORMED           | down_kw[0] must be a number
          -1.0,         | ''            | WRONG_LENGTH        | down_kw has 95 entries but needs 96
          2026-01-22    | 2026-03-29    | WRONG_LENGTH        | baseline_kw has 96 entries but needs 92
          "version":1   | "version":2   | UNSUPPORTED_VERSION | version is 2
          "risk":0.5    | "risk":0      | INVALID_VALUE       | risk
          "risk"        | "asset"       | MALFORMED           | Duplicate field
          "risk"        | "other"       | MALFORMED           | risk is missing
          "asset":"a"   | "asset":"a/#" | INVALID_VALUE       | asset must be
          :12,          | :12.5,        | INVALID_VALUE       | duration_slots must be a whole number
          Europe/Zurich | Mars          | INVALID_VALUE       | zone must be
          :[]}          | :[]}{}        | MALFORMED           | more text
          :[]}          | :[]           | MALFORMED           | not valid JSON at line 1
          """)
  void aBadOfferIsRefusedWithItsCause(String good, String bad, Fault fault, String reason) {
    byte[] payload = OFFER.replaceFirst(Pattern.quote(good), bad).getBytes(UTF_8);
    assertThatThrownBy(() -> Messages.OFFER.decode(payload))
        .isInstanceOfSatisfying(
            BadInputException.class, e -> assertThat(e.fault()).isEqualTo(fault))
        .hasMessageContaining(reason);
  }

  @Test
  void oversizedAndDeeplyNestedMessagesAreRefused() {
    assertThatThrownBy(() -> Messages.OFFER.decode(new byte[Codec.MAX_BYTES + 1]))
        .hasMessageContaining("limit of 65536 bytes");
    assertThatThrownBy(
            () -> Messages.OFFER.decode(("{\"a\":" + "[".repeat(60_000)).getBytes(UTF_8)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("nesting depth");
  }

  @Test
  void activationsMayNotOverlap() {
    assertThatThrownBy(() -> new Setpoints("a", 1, DAY.start(), List.of(ACTIVATION, ACTIVATION)))
        .hasMessageContaining("activations[1] starts before");
  }

  @Property(tries = 3000, seed = "2")
  void damagedMessagesYieldAValueOrAOneLineRefusal(@ForAll Random random) {
    damage(Messages.OFFER, Examples.offer("a", DAY), random);
    damage(Messages.FORECAST, Examples.forecast(DAY), random);
    damage(Messages.SETPOINTS, SETPOINTS, random);
    damage(Messages.REPORT, REPORT, random);
    damage(Messages.STATUS, STATUS, random);
  }

  @Test
  void topicsCarryTheIdentity() {
    Topic topic = Topic.parse("flexpool/v1/p/a/offer");
    assertThat(topic).isEqualTo(new Topic("p", "a", Topic.Kind.OFFER));
    assertThat(topic.name()).isEqualTo("flexpool/v1/p/a/offer");
    assertThatThrownBy(() -> topic.requireAsset("b")).hasMessageContaining("topic is that of 'a'");
    assertThatThrownBy(() -> new Topic("p", "+", Topic.Kind.OFFER)).hasMessageContaining("asset");
    assertThatThrownBy(() -> Topic.parse("flexpool/v1/p/a\n/offer"))
        .hasMessageContaining("a\\u000a");
  }

  private static <T> void roundTrip(Codec<T> codec, T message) {
    assertThat(codec.decode(codec.encode(message))).isEqualTo(message);
  }

  private static <T> void damage(Codec<T> codec, T message, Random random) {
    byte[] bytes = codec.encode(message);
    byte[] tokens = "{}[]\",:-+.eE0123456789nN\\ ".getBytes(UTF_8);
    for (int i = random.nextInt(3); i >= 0; i--) {
      int at = random.nextInt(random.nextBoolean() ? bytes.length : Math.min(bytes.length, 160));
      bytes[at] =
          random.nextInt(5) == 0 ? (byte) random.nextInt() : tokens[random.nextInt(tokens.length)];
    }
    try {
      roundTrip(codec, codec.decode(bytes));
    } catch (BadInputException refusal) {
      assertThat(refusal.getMessage()).isNotBlank().doesNotContain("\n");
    }
  }

  @Test
  void aStoreSaysWhenAKwhMakesMoreHeatOrLeavesItOut() {
    Store plain = Examples.store(DAY, Examples.BLOCK, Examples.ANY_POWER);
    Function<SlotValues, Store> yielding =
        heat ->
            new Store(
                plain.dynamics(),
                plain.charge(),
                0,
                96,
                plain.reboundKw(),
                plain.down(),
                plain.up(),
                heat);

    roundTrip(
        Messages.OFFER,
        Examples.offer(
            "a", DAY, yielding.apply(SlotValues.generate(96, t -> t < 48 ? 0.75 : 1.25)), 2));
    assertThat(Messages.OFFER.write(Examples.offer("a", DAY, plain, 2)).toString())
        .doesNotContain("heat_per_kwh");
    assertThatThrownBy(() -> yielding.apply(SlotValues.constant(96, 0)))
        .hasMessageContaining("heat_per_kwh");
    assertThatThrownBy(() -> yielding.apply(SlotValues.constant(95, 1)))
        .hasMessageContaining("heat_per_kwh");
  }
}
