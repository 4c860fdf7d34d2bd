package io.flexpool.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.flexpool.input.BadInputException;
import io.flexpool.input.Checks;
import io.flexpool.input.Fault;
import io.flexpool.input.TextFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Builds a TLS client from PEM files. */
public final class Tls {
  private static final int MAX_BYTES = 1 << 20;
  private static final Pattern KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END");

  private Tls() {}

  /** Null if no file is given. A certificate and its key come together. */
  public static @Nullable SSLContext context(
      @Nullable Path authorities, @Nullable Path certificate, @Nullable Path key) {
    return context(authorities, null, certificate, key);
  }

  /** The same, with further authorities as PEM text. */
  public static @Nullable SSLContext context(
      @Nullable Path authorities,
      @Nullable String authoritiesPem,
      @Nullable Path certificate,
      @Nullable Path key) {
    Checks.require(
        (certificate == null) == (key == null),
        "a client certificate and its key must both be given");
    if (authorities == null && authoritiesPem == null && certificate == null) {
      return null;
    }
    try {
      List<Certificate> trusted = new ArrayList<>();
      if (authorities != null) {
        trusted.addAll(List.of(certificates(authorities)));
      }
      if (authoritiesPem != null) {
        trusted.addAll(List.of(certificates("the text", authoritiesPem)));
      }
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(
          certificate == null || key == null ? null : identity(certificate, key),
          trusted.isEmpty() ? null : trust(trusted),
          null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw new BadInputException(
          Fault.INVALID_VALUE, "the certificates cannot be used: " + e.getMessage());
    }
  }

  private static TrustManager[] trust(List<Certificate> authorities)
      throws GeneralSecurityException, IOException {
    KeyStore store = emptyStore();
    for (Certificate authority : authorities) {
      store.setCertificateEntry("authority-" + store.size(), authority);
    }
    TrustManagerFactory factory =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return factory.getTrustManagers();
  }

  private static KeyManager[] identity(Path certificate, Path keyFile)
      throws GeneralSecurityException, IOException {
    Certificate[] chain = certificates(certificate);
    Matcher pem = KEY.matcher(TextFiles.readAll(keyFile, MAX_BYTES));
    Checks.require(
        pem.find(),
        keyFile
            + " must hold an unencrypted PKCS#8 key; convert it with 'openssl pkcs8 -topk8"
            + " -nocrypt'");
    PrivateKey key =
        KeyFactory.getInstance(chain[0].getPublicKey().getAlgorithm())
            .generatePrivate(new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
    char[] inMemoryOnly = new char[0];
    KeyStore store = emptyStore();
    store.setKeyEntry("client", key, inMemoryOnly, chain);
    KeyManagerFactory factory =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    factory.init(store, inMemoryOnly);
    return factory.getKeyManagers();
  }

  private static Certificate[] certificates(Path file) throws GeneralSecurityException {
    return certificates(file.toString(), TextFiles.readAll(file, MAX_BYTES));
  }

  private static Certificate[] certificates(String source, String pem)
      throws GeneralSecurityException {
    Checks.require(
        pem.contains("-----BEGIN CERTIFICATE-----"), source + " holds no PEM certificate");
    return CertificateFactory.getInstance("X.509")
        .generateCertificates(new ByteArrayInputStream(pem.getBytes(UTF_8)))
        .toArray(Certificate[]::new);
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    return store;
  }
}
