package io.flexpool.secret;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** Random secrets, and hashes in the form of Mosquitto's password file (PBKDF2 with SHA-512). */
public final class Secrets {
  /** For a password that a person chose. */
  public static final int SLOW = 210_000;

  /** Mosquitto's default. A random secret cannot be guessed, however fast its hash. */
  public static final int FAST = 101;

  private static final SecureRandom RANDOM = new SecureRandom();
  private static final Pattern HASH = Pattern.compile("\\$7\\$(\\d{1,7})\\$([^$]+)\\$[^$]+");

  private Secrets() {}

  /** 160 random bits, as text that is safe in URLs, shells and config files. */
  public static String random() {
    return HexFormat.of().formatHex(randomBytes(20));
  }

  public static String hash(String password, int iterations) {
    return hash(password, iterations, randomBytes(12));
  }

  /** The same wherever it is worked out. {@code seed} must be unique to the password's use. */
  public static String repeatableHash(String password, int iterations, String seed) {
    return hash(
        password,
        iterations,
        Arrays.copyOf(HexFormat.of().parseHex(digest(seed.getBytes(UTF_8))), 12));
  }

  public static boolean matches(String password, String hash) {
    Matcher parts = HASH.matcher(hash);
    return parts.matches()
        && areEqual(
            hash,
            hash(
                password,
                Integer.parseInt(parts.group(1)),
                Base64.getDecoder().decode(parts.group(2))));
  }

  /** In constant time. */
  public static boolean areEqual(String a, String b) {
    return MessageDigest.isEqual(a.getBytes(UTF_8), b.getBytes(UTF_8));
  }

  /** SHA-256 in hex: enough to store a random token, and to look it up by. */
  public static String digest(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String hash(String password, int iterations, byte[] salt) {
    try {
      byte[] key =
          SecretKeyFactory.getInstance("PBKDF2WithHmacSHA512")
              .generateSecret(new PBEKeySpec(password.toCharArray(), salt, iterations, 512))
              .getEncoded();
      return "$7$"
          + iterations
          + "$"
          + Base64.getEncoder().encodeToString(salt)
          + "$"
          + Base64.getEncoder().encodeToString(key);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  private static byte[] randomBytes(int count) {
    byte[] bytes = new byte[count];
    RANDOM.nextBytes(bytes);
    return bytes;
  }
}
