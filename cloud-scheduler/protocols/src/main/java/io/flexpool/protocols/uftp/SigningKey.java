package io.flexpool.protocols.uftp;

import io.flexpool.input.Checks;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.interfaces.EdECPrivateKey;
import java.security.spec.EdECPrivateKeySpec;
import java.security.spec.NamedParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** An Ed25519 key pair, spelled as libsodium does: the base64 of the seed and the public key. */
public final class SigningKey {
  private static final String ALGORITHM = "Ed25519";
  private static final int KEY_BYTES = 32;
  private static final int SIGNATURE_BYTES = 64;
  private static final String X509_HEAD = "302a300506032b6570032100";

  private final byte[] pair;

  private SigningKey(byte[] pair) {
    this.pair = pair;
  }

  public static SigningKey generate() {
    try {
      KeyPair keys = KeyPairGenerator.getInstance(ALGORITHM).generateKeyPair();
      return new SigningKey(
          ByteBuffer.allocate(2 * KEY_BYTES)
              .put(((EdECPrivateKey) keys.getPrivate()).getBytes().orElseThrow())
              .put(keys.getPublic().getEncoded(), X509_HEAD.length() / 2, KEY_BYTES)
              .array());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  /** No refusal quotes it. */
  public static SigningKey of(String field, String secret) {
    SigningKey key = new SigningKey(decode(secret.strip()));
    Checks.require(
        key.pair.length == 2 * KEY_BYTES
            && open(key.seal(new byte[1]), key.publicKey()).isPresent(),
        field + " must be a key as 'flexpool keys' writes it");
    return key;
  }

  /** One key, or two with a space between while they are rotated. Each may be in the form cs1. */
  public static String requirePublic(String field, String keys) {
    List<byte[]> all = publicKeys(keys);
    Checks.require(
        all.size() <= 2 && all.stream().allMatch(key -> key.length == KEY_BYTES),
        field + " must be the base64 of a public key of 32 bytes, or start with cs1.");
    return keys;
  }

  /** What was sealed, if one of the keys has signed it. */
  public static Optional<byte[]> open(byte[] sealed, String publicKeys) {
    return publicKeys(publicKeys).stream()
        .filter(key -> isSignedBy(sealed, key))
        .findFirst()
        .map(key -> Arrays.copyOfRange(sealed, SIGNATURE_BYTES, sealed.length));
  }

  /** The signature, and then the message. */
  public byte[] seal(byte[] message) {
    try {
      Signature signature = Signature.getInstance(ALGORITHM);
      signature.initSign(
          KeyFactory.getInstance(ALGORITHM)
              .generatePrivate(
                  new EdECPrivateKeySpec(
                      NamedParameterSpec.ED25519, Arrays.copyOf(pair, KEY_BYTES))));
      signature.update(message);
      return ByteBuffer.allocate(SIGNATURE_BYTES + message.length)
          .put(signature.sign())
          .put(message)
          .array();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  public String publicKey() {
    return Base64.getEncoder().encodeToString(Arrays.copyOfRange(pair, KEY_BYTES, 2 * KEY_BYTES));
  }

  public String secret() {
    return Base64.getEncoder().encodeToString(pair);
  }

  /** Empty if it is no base64. */
  static byte[] decode(String base64) {
    try {
      return Base64.getDecoder().decode(base64);
    } catch (IllegalArgumentException e) {
      return new byte[0];
    }
  }

  private static List<byte[]> publicKeys(String keys) {
    return Arrays.stream(keys.strip().split("\\s+", -1))
        .map(
            key -> {
              byte[] bytes = decode(key.replaceFirst("^cs1\\.", ""));
              return key.startsWith("cs1.") && bytes.length == 2 * KEY_BYTES
                  ? Arrays.copyOf(bytes, KEY_BYTES)
                  : bytes;
            })
        .toList();
  }

  private static boolean isSignedBy(byte[] sealed, byte[] key) {
    if (sealed.length < SIGNATURE_BYTES) {
      return false;
    }
    try {
      Signature signature = Signature.getInstance(ALGORITHM);
      signature.initVerify(
          KeyFactory.getInstance(ALGORITHM)
              .generatePublic(
                  new X509EncodedKeySpec(
                      HexFormat.of().parseHex(X509_HEAD + HexFormat.of().formatHex(key)))));
      signature.update(sealed, SIGNATURE_BYTES, sealed.length - SIGNATURE_BYTES);
      return signature.verify(Arrays.copyOf(sealed, SIGNATURE_BYTES));
    } catch (GeneralSecurityException e) {
      return false;
    }
  }
}
