package io.flexpool.protocols.uftp;

import static io.flexpool.testing.Examples.DAY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.flexpool.protocols.cli.KeysCommand;
import io.flexpool.protocols.play.PlayedDso;
import io.flexpool.series.SlotValues;
import io.flexpool.testing.Exit;
import io.flexpool.testing.Folders;
import io.flexpool.testing.Fuzz;
import io.flexpool.testing.UftpSchemas;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UftpTest {
  private static final Market MARKET =
      new Market(
          "3.1.0",
          "aggregator.example",
          "grid.example",
          "ean.871685900012636543",
          DAY.zone(),
          "EUR",
          false);
  private static final Instant NOW = DAY.slotStart(-48);
  private static final Outgoing OURS = new Outgoing(MARKET, NOW);

  private final PlayedDso dso = new PlayedDso("grid.example", DAY.zone());
  private final Element request = dso.request(NOW, DAY, 68, 76, -40_000);
  private final Element offer =
      OURS.offer(
          read(request),
          (Incoming.FlexRequest) read(request).content(),
          SlotValues.generate(96, t -> t >= 68 && t < 76 ? -30 : Double.NaN),
          new BigDecimal("12.50"),
          NOW.plusSeconds(7200),
          Outgoing.newId());
  private final Element order = dso.order(NOW, offer);
  private final Element settlement =
      dso.settlement(DAY.end(), order, SlotValues.constant(96, 100), SlotValues.constant(96, 85));

  UftpTest() throws IOException {}

  @AfterEach
  void close() {
    dso.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"FlexRequest", "FlexOfferResponse", "FlexOrder", "FlexSettlement"})
  void whatPythonSignedVerifiesAndNoChangedByteDoes(String type) throws IOException {
    Path folder = Folders.shared("specs/uftp/signed-by-python");
    String key = Files.readString(folder.resolve("dso-public-key.txt"));
    SignedMessage signed =
        SignedMessage.read(Files.readAllBytes(folder.resolve("signed-" + type + ".xml")));

    assertThat(signed.open(key).orElseThrow())
        .isEqualTo(Files.readAllBytes(folder.resolve("dso-" + type + ".xml")));
    assertThat(Incoming.read(signed.open(key).orElseThrow()).type()).isEqualTo(type);
    byte[] sealed = Base64.getDecoder().decode(signed.body());
    for (int i = 0; i < sealed.length; i += 7) {
      byte[] changed = sealed.clone();
      changed[i] ^= 1;
      assertThat(SigningKey.open(changed, key)).as("byte %d", i).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"FlexRequest", "FlexOfferResponse", "FlexOrder"})
  void readsTheJavaLibrarysExamples(String type) throws IOException {
    assertThat(
            Incoming.read(
                    Files.readAllBytes(Folders.shared("specs/uftp/examples/" + type + ".xml")))
                .type())
        .isEqualTo(type);
  }

  @Test
  void everyKindOfMessageThatWeSendIsValidInBothVersions() {
    Element reservation = dso.at(NOW).head("FlexReservationUpdate", Outgoing.newId());
    Stream.of(
            offer,
            OURS.test(),
            OURS.revocation(Outgoing.newId(), Outgoing.newId()),
            OURS.prognosis(DAY.date(), 2, SlotValues.constant(96, -1.5)),
            OURS.response(read(dso.at(NOW).test()), Optional.of("no")),
            OURS.response(read(request), Optional.empty()),
            OURS.response(read(order), Optional.of("<a> & \"b\"")),
            OURS.response(read(reservation), Optional.of("no")),
            OURS.settlementResponse(
                read(settlement),
                Optional.empty(),
                List.of(new Outgoing.Verdict("a", null), new Outgoing.Verdict(null, "why"))))
        .map(Element::toString)
        .forEach(UftpSchemas::requireValid);
    UftpSchemas.requireValid(
        SignedMessage.seal("aggregator.example", "AGR", offer.toString(), SigningKey.generate())
            .toXml());
    assertThatThrownBy(() -> UftpSchemas.requireValid(offer.put("Currency", "euro").toString()))
        .isInstanceOf(AssertionError.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Europe/Zurich                           | Europe/Amsterdam |
          Europe/Zurich                           | Europe/London    | Time zone rejected
          PT15M                                   | PT30M            | ISP duration rejected
          3.1.0                                   | 2.0.0            | Unsupported version
          "grid.example                           | "other.example   | Invalid Sender
          aggregator.example                      | other.example    | Unknown Recipient
          ean.8                                   | ean.9            | Invalid congestion point
          Period="2026-01-22                      | Period="2026-02-22 | Period out of bounds
          Period="2026-01-22                      | Period="2026-01-20 | Period out of bounds;ExpirationDateTime out of bounds
          Start="69                               | Start="90        | ISPs out of bounds
          DateTime="2026-01-21T12                 | DateTime="2026-01-21T10 | ExpirationDateTime out of bounds
          Requested                               | Available        | Lacking Requested Disposition
          MaxPower="-                             | MaxPower="       | Requested Power discrepancy
          MinPower="-400000                       | MinPower="-4     | Power discrepancy
          </FlexRequest> | <ISP MinPower="0" MaxPower="0" Start="76"/></FlexRequest> | ISP conflict
          """)
  void aRequestIsRejectedInTheSpecificationsWords(String part, String replacement, String reason) {
    assertThat(request.toString()).contains(part);
    Incoming changed = Incoming.read(request.toString().replace(part, replacement).getBytes(UTF_8));

    assertThat(Rejections.of(changed, MARKET, NOW, DAY.date().plusDays(6)))
        .isEqualTo(Optional.ofNullable(reason));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          12.50      | 12.5000    | 0    |
          12.50      | 12.50      | 7201 | Reference message expired
          12.50      | 12.40      | 0    | Price mismatch
          -30000     | -31000     | 0    | Power mismatch
          Start="69  | Start="70  | 0    | ISP mismatch
          2026-01-22 | 2026-01-23 | 0    | Reference Period mismatch
          """)
  void soIsAnOrder(String part, String replacement, int afterSeconds, String reason) {
    Incoming.FlexOrder changed =
        (Incoming.FlexOrder)
            Incoming.read(order.toString().replace(part, replacement).getBytes(UTF_8)).content();

    assertThat(Rejections.of(changed, offered(), MARKET, NOW.plusSeconds(afterSeconds)))
        .isEqualTo(Optional.ofNullable(reason));
  }

  @Test
  void powersAreOffsetsOrLimitsAsTheContractSays() {
    Market limits =
        new Market(
            "3.0.0", "a.example", "b.example", MARKET.congestionPoint(), DAY.zone(), "EUR", true);
    SlotValues baselineKw = SlotValues.of(50, 60, 20, 20);
    List<Isp> relative =
        List.of(
            new Isp(1, 2, -9000, -4000, true),
            new Isp(3, 1, 2000, 9000, true),
            new Isp(4, 1, -9000, 9000, false));
    List<Isp> absolute = List.of(new Isp(1, 2, 0, 40_000, true), new Isp(3, 1, 0, 40_000, true));

    assertThat(Flexibilities.wantedKw(relative, MARKET, baselineKw, 0))
        .isEqualTo(SlotValues.of(-4, -4, 2, 0));
    assertThat(
            Flexibilities.offeredKw(
                relative, MARKET, baselineKw, SlotValues.of(-4, -3.0009, 0, 0), 0))
        .isEqualTo(SlotValues.of(-3, -3, Double.NaN, Double.NaN));
    assertThat(Flexibilities.wantedKw(absolute, limits, baselineKw, 0))
        .isEqualTo(SlotValues.of(-10, -20, 0, 0));
    assertThat(
            Flexibilities.offeredKw(absolute, limits, baselineKw, SlotValues.of(-10, -15, 0, 0), 0))
        .isEqualTo(SlotValues.of(45, 45, 40, Double.NaN));
  }

  /** The operator measured half of 60 kWh. */
  @ParameterizedTest
  @CsvSource({
    "12.50, 28, ",
    "12.50, 60, ",
    "12.50, 20, at most 20.000 kWh",
    "13.00, 30, price is 13.00"
  })
  void aSettlementIsDisputedOnlyWhereItIsWorseThanOurOwnAccount(
      BigDecimal price, double lackingKwh, String dispute) {
    Incoming.Item item = ((Incoming.FlexSettlement) read(settlement).content()).items().get(0);

    assertThat(
            new OwnAccount(price, "EUR", 60, lackingKwh)
                .dispute(item, "EUR", MARKET)
                .orElse("accepted"))
        .contains(Objects.requireNonNullElse(dispute, "accepted"));
  }

  @Test
  void noEntityIsExpandedAndSizeAndDepthAreLimited(@TempDir Path folder) throws IOException {
    Path secret = Files.writeString(folder.resolve("secret"), "x");
    assertThatThrownBy(
            () ->
                Element.parse(
                    ("<!DOCTYPE a [<!ENTITY b SYSTEM '" + secret.toUri() + "'>]><a>&b;</a>")
                        .getBytes(UTF_8)))
        .hasMessage("a document type is not allowed");
    assertThatThrownBy(() -> Element.parse("<a>".repeat(100_000).getBytes(UTF_8)))
        .hasMessageContaining("too deeply");
    assertThatThrownBy(() -> Element.parse(new byte[Element.MAX_BYTES + 1]))
        .hasMessageContaining("larger than");
  }

  @Test
  void aDamagedMessageIsTakenOrClearlyRefused() {
    for (Element good : List.of(request, order, settlement, dso.accept(NOW, offer))) {
      assertThat(
              Fuzz.refusals(
                  good.toString().getBytes(UTF_8),
                  bytes -> {
                    Incoming message = Incoming.read(bytes);
                    Optional<String> rejection = Rejections.of(message, MARKET, NOW, DAY.date());
                    if (rejection.isEmpty()
                        && message.content() instanceof Incoming.FlexOrder damaged) {
                      rejection = Rejections.of(damaged, offered(), MARKET, NOW);
                    }
                    assertThat(
                            Element.parse(
                                    OURS.response(message, rejection).toString().getBytes(UTF_8))
                                .name())
                        .endsWith("Response");
                  }))
          .isPositive();
    }
    String key = SigningKey.generate().publicKey();
    assertThat(
            Fuzz.refusals(
                dso.seal(dso.at(NOW).test()).getBytes(UTF_8),
                bytes -> assertThat(SignedMessage.read(bytes).open(key)).isEmpty()))
        .isPositive();
  }

  @Test
  void theCommandKeepsTheSecretKeyToItsFile(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("key");
    Exit made = Exit.command(new KeysCommand(), file);
    SigningKey key = SigningKey.of("key", Files.readString(file));

    assertThat((made.out() + made.err()).strip()).isEqualTo(key.publicKey());
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(Exit.command(new KeysCommand(), file).exitCode()).isEqualTo(2);
    String rotating =
        SigningKey.generate().publicKey()
            + " cs1."
            + Base64.getEncoder()
                .encodeToString(Arrays.copyOf(Base64.getDecoder().decode(key.publicKey()), 64));
    assertThat(SigningKey.open(key.seal(new byte[3]), SigningKey.requirePublic("keys", rotating)))
        .isPresent();
    assertThatThrownBy(() -> SigningKey.of("key", key.publicKey()))
        .hasMessageNotContaining(key.publicKey());
  }

  private static Rejections.Offered offered() {
    return new Rejections.Offered(
        DAY.date(),
        SlotValues.generate(96, t -> t >= 68 && t < 76 ? -30 : Double.NaN),
        new BigDecimal("12.50"),
        NOW.plusSeconds(7200),
        false,
        false);
  }

  private static Incoming read(Element message) {
    return Incoming.read(message.toString().getBytes(UTF_8));
  }
}
