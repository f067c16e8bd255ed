package org.blocktrack.cli.model;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Weights in NumPy's format. */
public final class NpyExport {
  private static final int PREFIX_BYTES = 10;
  private static final int HEADER_BYTES = 128;

  private NpyExport() {}

  /** Writes a matrix, or a vector if there is one row. */
  public static void write(double[][] rows, OutputStream out) throws IOException {
    String shape = rows.length == 1 ? rows[0].length + "," : rows.length + ", " + rows[0].length;
    String header = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + "), }";
    int length = HEADER_BYTES - PREFIX_BYTES;
    var data = new DataOutputStream(out);
    data.writeBytes("\u0093NUMPY\1\0");
    data.writeShort(Short.reverseBytes((short) length));
    data.writeBytes(header + " ".repeat(length - header.length() - 1) + "\n");
    for (double[] row : rows) {
      for (double value : row) {
        data.writeLong(Long.reverseBytes(Double.doubleToLongBits(value)));
      }
    }
  }
}
