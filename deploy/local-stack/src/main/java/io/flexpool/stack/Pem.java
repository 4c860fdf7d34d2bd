package io.flexpool.stack;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.TextFiles;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemWriter;

/** Reads and writes certificates and keys as PEM. */
final class Pem {
  private static final int MAX_BYTES = 1 << 20;

  private Pem() {}

  /** At least one. */
  static List<X509Certificate> certificates(Path file) {
    List<X509Certificate> chain = new ArrayList<>();
    try {
      for (Object each : objects(file)) {
        if (each instanceof X509CertificateHolder holder) {
          chain.add(new JcaX509CertificateConverter().getCertificate(holder));
        }
      }
    } catch (GeneralSecurityException e) {
      throw unreadable(file, e);
    }
    Checks.require(!chain.isEmpty(), file + " holds no PEM certificate");
    return chain;
  }

  static PrivateKey key(Path file) {
    for (Object each : objects(file)) {
      Object key = each instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : each;
      if (key instanceof PrivateKeyInfo info) {
        try {
          return new JcaPEMKeyConverter()
              .setAlgorithmMapping(X9ObjectIdentifiers.id_ecPublicKey, "EC")
              .getPrivateKey(info);
        } catch (IOException e) {
          throw unreadable(file, e);
        }
      }
    }
    throw new BadInputException(
        Fault.INVALID_VALUE, file + " holds no PEM key, or only one with a passphrase");
  }

  /** {@code type} is what follows BEGIN. */
  static String of(String type, byte[] encoded) throws IOException {
    StringWriter text = new StringWriter();
    try (PemWriter writer = new PemWriter(text)) {
      writer.writeObject(new PemObject(type, encoded));
    }
    return text.toString();
  }

  private static List<Object> objects(Path file) {
    List<Object> all = new ArrayList<>();
    String text = TextFiles.readAll(file, MAX_BYTES);
    try (PEMParser parser = new PEMParser(new StringReader(text))) {
      for (Object each = parser.readObject(); each != null; each = parser.readObject()) {
        all.add(each);
      }
    } catch (IOException | IllegalStateException e) {
      throw unreadable(file, e);
    }
    return all;
  }

  private static BadInputException unreadable(Path file, Exception cause) {
    return new BadInputException(
        Fault.MALFORMED, file + " cannot be read as PEM: " + cause.getMessage());
  }
}
