package io.flexpool.protocols.uftp;

import static org.assertj.core.api.Assertions.assertThat;

import io.flexpool.series.SlotValues;
import io.flexpool.testing.Examples;
import io.flexpool.testing.Folders;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Messages of other implementations that were once misread. The pool's baseline is 20 kW. */
class PeerCasesTest {
  private static final SlotValues BASELINE_KW = SlotValues.constant(96, 20);
  private static final Market OFFSETS = market(false);
  private static final Market LIMITS = market(true);

  @Test
  void aLimitOnFeedInLowersNothing() throws IOException {
    List<Isp> request = isps("request-feed-in-limit");
    List<Isp> order = isps("order-feed-in-limit");

    assertThat(PowerMeaning.ofRequest(request, LIMITS, BASELINE_KW))
        .isEqualTo(PowerMeaning.FEED_IN_LIMIT);
    assertThat(PowerMeaning.ofOrder(order, LIMITS)).isEqualTo(PowerMeaning.FEED_IN_LIMIT);
    assertThat(Flexibilities.wantedKw(request, LIMITS, BASELINE_KW, 0).absoluteKwh()).isZero();
    assertThat(
            Flexibilities.offsetsKw(Isp.bySlot(order, 96, Isp::maxW), LIMITS, BASELINE_KW)
                .absoluteKwh())
        .isZero();
    assertThat(PowerMeaning.ofOrder(isps("order-unsolicited-limit-beyond-pool"), LIMITS))
        .isEqualTo(PowerMeaning.UPPER_LIMIT);
  }

  @Test
  void aMinimumRaisesThePoolAndWhatIsOfferedIsWhatItReaches() throws IOException {
    List<Isp> request = isps("request-minimum-offtake");

    assertThat(Flexibilities.wantedKw(request, LIMITS, BASELINE_KW, 0))
        .isEqualTo(Examples.block(96, 8, 12, 4));
    assertThat(
            Flexibilities.offeredKw(request, LIMITS, BASELINE_KW, Examples.block(96, 8, 12, 3), 0)
                .window(8, 4)
                .stream())
        .containsOnly(23.0);
  }

  @Test
  void aLimitFromZeroLowersThePool() throws IOException {
    assertThat(
            Flexibilities.wantedKw(
                isps("request-limit-on-default-contract"), LIMITS, BASELINE_KW, 0))
        .isEqualTo(Examples.block(96, 68, 72, -5));
  }

  @Test
  void anElementThatBeginsTooSoonIsOfferedFromItsFirstOpenSlot() throws IOException {
    Incoming message = read("request-one-element-begins-soon");
    List<Isp> request = message.scope().orElseThrow().isps();
    SlotValues wantedKw = Flexibilities.wantedKw(request, OFFSETS, BASELINE_KW, 80);

    assertThat(
            offer(message, Flexibilities.offeredKw(request, OFFSETS, BASELINE_KW, wantedKw, 80))
                .toString())
        .contains("<ISP Power=\"-1000\" Start=\"81\" Duration=\"2\"/>");
  }

  @Test
  void aPartialOrderMayRepeatTheOffersPowersAndPrice() throws IOException {
    Incoming.FlexOrder order = (Incoming.FlexOrder) read("order-partial-java-style").content();
    DoubleFunction<Optional<String>> rejection =
        kw ->
            Rejections.of(
                order,
                new Rejections.Offered(
                    order.scope().date(),
                    SlotValues.generate(96, t -> t >= 68 && t < 72 ? kw : Double.NaN),
                    new BigDecimal("0.90"),
                    Instant.MAX,
                    false,
                    false),
                OFFSETS,
                Instant.EPOCH);

    assertThat(rejection.apply(-3)).isEmpty();
    assertThat(rejection.apply(-6)).isEmpty();
    assertThat(rejection.apply(-4)).contains("Power mismatch");
  }

  @Test
  void answersKeepTheVersionOfTheirRequest() throws IOException {
    Incoming message = read("request-minimum-offtake");
    Outgoing ours = new Outgoing(LIMITS, Instant.EPOCH);

    assertThat(
            Stream.of(
                    ours.response(message, Optional.empty()),
                    offer(message, BASELINE_KW),
                    ours.revocation(message, Outgoing.newId()))
                .map(each -> each.text("Version")))
        .containsOnly("3.0.0");
    assertThat(ours.test().text("Version")).isEqualTo("3.1.0");
  }

  private static Element offer(Incoming message, SlotValues powerKw) {
    return new Outgoing(OFFSETS, Instant.EPOCH)
        .offer(
            message,
            (Incoming.FlexRequest) message.content(),
            powerKw,
            BigDecimal.ONE,
            Instant.EPOCH,
            null);
  }

  private static List<Isp> isps(String name) throws IOException {
    return read(name).scope().orElseThrow().isps();
  }

  private static Incoming read(String name) throws IOException {
    return Incoming.read(Files.readAllBytes(Folders.shared("cases/peers/uftp-" + name + ".xml")));
  }

  private static Market market(boolean absolute) {
    return new Market(
        "3.1.0",
        "a.example",
        "b.example",
        "ean.871685900012636543",
        ZoneId.of("Europe/Amsterdam"),
        "EUR",
        absolute);
  }
}
