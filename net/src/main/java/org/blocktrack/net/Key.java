package org.blocktrack.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A member's private key, on the curve P-256. Its certificate only carries the public key, which
 * the others know by its fingerprint.
 */
public final class Key {
  private static final int LONGEST_FILE = 1 << 16;
  private static final String PRIVATE = "PRIVATE KEY";
  private static final String CERTIFICATE = "CERTIFICATE";

  final PrivateKey secret;
  final Certificate certificate;

  private Key(PrivateKey secret, byte[] certificate) throws GeneralSecurityException {
    this.secret = secret;
    this.certificate =
        CertificateFactory.getInstance("X.509")
            .generateCertificate(new ByteArrayInputStream(certificate));
  }

  /** {@return a new random key} */
  public static Key generate() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      KeyPair pair = generator.generateKeyPair();
      return new Key(pair.getPrivate(), SelfSigned.certificate(pair));
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException("This JDK cannot make a key on the curve P-256.", e);
    }
  }

  /**
   * {@return the key that {@link #save} wrote}
   *
   * @param file with the private key and its certificate, as PEM
   * @throws IOException if it cannot be read
   * @throws IllegalArgumentException if it holds no key
   */
  public static Key load(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      String text = new String(in.readNBytes(LONGEST_FILE), ISO_8859_1);
      return new Key(
          KeyFactory.getInstance("EC")
              .generatePrivate(new PKCS8EncodedKeySpec(section(text, PRIVATE))),
          section(text, CERTIFICATE));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new IllegalArgumentException(
          file + " holds no key, or is damaged. Give a file that keygen wrote.", e);
    }
  }

  private static byte[] section(String text, String name) {
    Matcher found = Pattern.compile("-----BEGIN " + name + "-----([^-]*)-----END").matcher(text);
    return found.find() ? Base64.getMimeDecoder().decode(found.group(1)) : new byte[0];
  }

  /**
   * Writes the key to a new file, which only its owner can read.
   *
   * @param file must not exist, since a key that is overwritten is lost
   * @throws IOException if it does, or cannot be written
   */
  public void save(Path file) throws IOException {
    String text;
    try {
      text = pem(PRIVATE, secret.getEncoded()) + pem(CERTIFICATE, certificate.getEncoded());
    } catch (GeneralSecurityException e) {
      throw new IOException(e);
    }
    Files.createFile(
        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    Files.writeString(file, text, ISO_8859_1);
  }

  private static String pem(String name, byte[] content) {
    return "-----BEGIN "
        + name
        + "-----\n"
        + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(content)
        + "\n-----END "
        + name
        + "-----\n";
  }

  /**
   * {@return the SHA-256 of the public key as X.509 encodes it, in 64 hexadecimal digits} It is no
   * secret.
   */
  public String fingerprint() {
    return fingerprintOf(certificate);
  }

  static String fingerprintOf(Certificate certificate) {
    return digest(certificate.getPublicKey().getEncoded());
  }

  static String digest(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every JDK has SHA-256.", e);
    }
  }
}
