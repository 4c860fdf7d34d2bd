package io.flexpool.stack;

import io.flexpool.input.Checks;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** A server's key, and its certificate with those that vouch for it. */
record ServerIdentity(PrivateKey key, List<X509Certificate> chain) {
  /** Both may be in one file. */
  static ServerIdentity read(Path certificate, Path key) {
    ServerIdentity identity = new ServerIdentity(Pem.key(key), Pem.certificates(certificate));
    Checks.require(
        identity.keyFits(), key + " is not the key of the first certificate in " + certificate);
    return identity;
  }

  Instant expiry() {
    return chain.get(0).getNotAfter().toInstant();
  }

  /** Whether clients take the certificate for a host's. */
  boolean names(String host) {
    String wanted = host.toLowerCase(Locale.ROOT);
    try {
      return Objects.requireNonNullElse(
              chain.get(0).getSubjectAlternativeNames(), List.<List<?>>of())
          .stream()
          .map(name -> name.get(1).toString().toLowerCase(Locale.ROOT))
          .anyMatch(name -> name.equals(wanted) || name.equals(wanted.replaceFirst("^[^.]+", "*")));
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  private boolean keyFits() {
    try {
      Signature signature =
          Signature.getInstance(
              switch (key.getAlgorithm()) {
                case "EC" -> "SHA256withECDSA";
                case "RSA" -> "SHA256withRSA";
                default -> key.getAlgorithm();
              });
      signature.initSign(key);
      byte[] signed = signature.sign();
      signature.initVerify(chain.get(0).getPublicKey());
      return signature.verify(signed);
    } catch (GeneralSecurityException e) {
      return false;
    }
  }
}
