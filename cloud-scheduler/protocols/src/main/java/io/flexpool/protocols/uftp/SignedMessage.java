package io.flexpool.protocols.uftp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.Checks;
import io.flexpool.input.Text;
import java.util.Base64;
import java.util.Optional;

/** The wrapper in which each message travels. Nothing of its body is read before it is verified. */
public record SignedMessage(String senderDomain, String senderRole, String body) {
  public static final String PATH = "/shapeshifter/api/v3/message";
  public static final String CONTENT_TYPE = "text/xml; charset=utf-8";

  public static SignedMessage read(byte[] xml) {
    Element wrapper = Element.parse(xml);
    Checks.require(
        wrapper.name().equals("SignedMessage"),
        "expected a SignedMessage, not " + Text.quote(wrapper.name()));
    return new SignedMessage(
        wrapper.text("SenderDomain"), wrapper.text("SenderRole"), wrapper.longText("Body"));
  }

  public static SignedMessage seal(String domain, String role, String xml, SigningKey key) {
    return new SignedMessage(
        domain, role, Base64.getEncoder().encodeToString(key.seal(xml.getBytes(UTF_8))));
  }

  /** The inner XML, if one of the keys has signed it. */
  public Optional<byte[]> open(String publicKeys) {
    return SigningKey.open(SigningKey.decode(body.replaceAll("\\s", "")), publicKeys);
  }

  public String toXml() {
    return new Element("SignedMessage")
        .put("SenderDomain", senderDomain)
        .put("SenderRole", senderRole)
        .put("Body", body)
        .toString();
  }
}
