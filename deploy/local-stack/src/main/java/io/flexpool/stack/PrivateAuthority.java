package io.flexpool.stack;

import io.flexpool.input.Checks;
import io.flexpool.secret.Secrets;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.IPAddress;

/** A certificate authority that serves one installation. Its gateways trust it, and no other. */
final class PrivateAuthority {
  /** Gateways stay in homes for years, and cannot be told of another authority. */
  private static final Duration OWN_LIFE = Duration.ofDays(50 * 365);

  /** Some browsers take none that lasts over 825 days. */
  private static final Duration SERVER_LIFE = Duration.ofDays(730);

  private static final Duration RENEW_BEFORE = Duration.ofDays(365);

  /** A gateway without a battery for its clock may be behind until it has found a time server. */
  private static final Duration BACKDATED = Duration.ofDays(60);

  private final Path folder;
  private final ServerIdentity own;

  /** Makes the authority in a folder, unless it is there. */
  PrivateAuthority(Path folder, Instant now) throws IOException {
    this.folder = folder;
    Path secret = folder.resolve("authority.key");
    if (!Files.exists(secret)) {
      Checks.require(
          !Files.exists(certificateFile()),
          secret + " is missing; restore it, or delete its folder and enrol every gateway again");
      PrivateFiles.write(secret, newAuthority(now));
    }
    own = ServerIdentity.read(secret, secret);
    if (!Files.exists(certificateFile())) {
      PrivateFiles.write(certificateFile(), pem(own.chain().get(0)));
    }
  }

  /** What clients are to trust. */
  Path certificateFile() {
    return folder.resolve("ca.pem");
  }

  /** By which a person can tell it in a browser. */
  String fingerprint() throws IOException {
    try {
      return Secrets.digest(own.chain().get(0).getEncoded());
    } catch (GeneralSecurityException e) {
      throw new IOException(e);
    }
  }

  /** The one that is kept, unless that is for other hosts or for another time. */
  ServerIdentity server(List<String> hosts, Instant now) throws IOException {
    Path file = folder.resolve("server.key");
    if (!Files.exists(file) || !serves(ServerIdentity.read(file, file), hosts, now)) {
      PrivateFiles.write(file, newServer(hosts, now));
    }
    return ServerIdentity.read(file, file);
  }

  private boolean serves(ServerIdentity server, List<String> hosts, Instant now) {
    X509Certificate certificate = server.chain().get(0);
    return hosts.stream().allMatch(server::names)
        && certificate.getIssuerX500Principal().equals(own.chain().get(0).getSubjectX500Principal())
        && certificate.getNotBefore().toInstant().isBefore(now)
        && server.expiry().isAfter(now.plus(RENEW_BEFORE));
  }

  private static String newAuthority(Instant now) throws IOException {
    try {
      KeyPair keys = newKeys();
      X500Name name = new X500Name("CN=flexpool authority " + Secrets.random().substring(0, 8));
      return signed(
          draft(name, name, keys, now, OWN_LIFE)
              .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
              .addExtension(
                  Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign | KeyUsage.cRLSign)),
          keys.getPrivate(),
          keys);
    } catch (GeneralSecurityException | OperatorCreationException e) {
      throw new IOException("cannot make a certificate authority: " + e.getMessage(), e);
    }
  }

  private String newServer(List<String> hosts, Instant now) throws IOException {
    X509Certificate issuer = own.chain().get(0);
    GeneralNames names =
        new GeneralNames(
            hosts.stream()
                .map(
                    host ->
                        new GeneralName(
                            IPAddress.isValid(host) ? GeneralName.iPAddress : GeneralName.dNSName,
                            host))
                .toArray(GeneralName[]::new));
    try {
      KeyPair keys = newKeys();
      return signed(
          draft(
                  X500Name.getInstance(issuer.getSubjectX500Principal().getEncoded()),
                  new X500Name("CN=flexpool"),
                  keys,
                  now,
                  SERVER_LIFE)
              .addExtension(
                  Extension.authorityKeyIdentifier,
                  false,
                  new JcaX509ExtensionUtils().createAuthorityKeyIdentifier(issuer.getPublicKey()))
              .addExtension(Extension.subjectAlternativeName, false, names)
              .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature))
              .addExtension(
                  Extension.extendedKeyUsage,
                  false,
                  new ExtendedKeyUsage(KeyPurposeId.id_kp_serverAuth)),
          own.key(),
          keys);
    } catch (GeneralSecurityException | OperatorCreationException e) {
      throw new IOException("cannot make a certificate: " + e.getMessage(), e);
    }
  }

  private static KeyPair newKeys() throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(new ECGenParameterSpec("secp256r1"));
    return generator.generateKeyPair();
  }

  private static X509v3CertificateBuilder draft(
      X500Name issuer, X500Name subject, KeyPair keys, Instant now, Duration life)
      throws GeneralSecurityException, IOException {
    return new JcaX509v3CertificateBuilder(
            issuer,
            new BigInteger(Secrets.random().substring(0, 32), 16),
            Date.from(now.minus(BACKDATED)),
            Date.from(now.plus(life)),
            subject,
            keys.getPublic())
        .addExtension(
            Extension.subjectKeyIdentifier,
            false,
            new JcaX509ExtensionUtils().createSubjectKeyIdentifier(keys.getPublic()));
  }

  /** The certificate and its key go into one file, so that a crash cannot part them. */
  private static String signed(X509v3CertificateBuilder draft, PrivateKey signer, KeyPair keys)
      throws OperatorCreationException, IOException {
    return Pem.of(
            "CERTIFICATE",
            draft.build(new JcaContentSignerBuilder("SHA256withECDSA").build(signer)).getEncoded())
        + Pem.of("PRIVATE KEY", keys.getPrivate().getEncoded());
  }

  private static String pem(X509Certificate certificate) throws IOException {
    try {
      return Pem.of("CERTIFICATE", certificate.getEncoded());
    } catch (GeneralSecurityException e) {
      throw new IOException(e);
    }
  }
}
