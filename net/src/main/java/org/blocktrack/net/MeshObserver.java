package org.blocktrack.net;

import java.io.IOException;

/** Is told what a {@link Mesh} does. Several of the mesh's threads may call it at once. */
public interface MeshObserver {
  /**
   * Bytes are about to be written to a socket. Together, these calls count all that TCP carries.
   *
   * @param kind {@code handshake}, {@code hello}, {@code heartbeat}, {@code goodbye}, or for data
   *     the {@linkplain Mesh#label label}
   * @param receiver a member's name, or the address of a caller that has not yet shown its key
   * @param bytes after encryption
   * @throws IOException to keep them from being sent
   */
  default void sending(String kind, String receiver, int bytes) throws IOException {}

  /**
   * Something has happened that a person may want to know, such as whom this member waits for.
   *
   * @param sentence in words
   */
  default void note(String sentence) {}
}
