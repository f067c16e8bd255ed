package org.blocktrack.net;

import java.net.InetSocketAddress;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One of the processes of a {@link Mesh}, as all of them know it. */
public final class Member {
  final String name;
  final @Nullable InetSocketAddress address;
  final String fingerprint;

  /**
   * Describes a member.
   *
   * @param name for messages
   * @param address where it listens, which is looked up again whenever it is dialled; or null if it
   *     only dials out
   * @param fingerprint that of its {@link Key}
   */
  public Member(String name, @Nullable InetSocketAddress address, String fingerprint) {
    if (!fingerprint.matches("\\p{XDigit}{64}")) {
      throw new IllegalArgumentException(
          "The key of " + name + " is no fingerprint. Give the 64 digits that keygen printed.");
    }
    this.name = Objects.requireNonNull(name, "name");
    this.address = address;
    this.fingerprint = fingerprint.toLowerCase(Locale.ROOT);
  }
}
