package org.blocktrack.cli.data.input;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** Kinds of file that their first bytes give away. */
public enum FileSignature {
  GZIP("\\x1f\\x8b", "gzip data nested too deeply; unpack it first"),
  BZIP2("BZh[1-9][1\\x17]", "bzip2 data nested too deeply; unpack it first"),
  XZ("\\xfd7zXZ\\x00", "xz data nested too deeply; unpack it first"),
  NPY("\\x93NUMPY", "an npy array; save it as text, for example with numpy.savetxt"),
  IDX("\\x00\\x00[\\x08\\x09\\x0b-\\x0e]", "an IDX array; give a text file"),
  ZIP("PK\\x03\\x04", "a zip archive, such as .npz or .xlsx; unpack it, or save it as CSV"),
  TAR(".{257}ustar", "a tar archive; unpack it first"),
  ZSTD("\\x28\\xb5\\x2f\\xfd", "zstd data; unpack it first"),
  PARQUET("PAR1[\\x00-\\x1f]", "a Parquet file; save it as CSV or npy"),
  HDF5("\\x89HDF|MATLAB \\d", "an HDF5 or MATLAB file; save it as CSV or npy"),
  EXCEL("\\xd0\\xcf\\x11\\xe0", "an Excel workbook; save it as CSV"),
  MATRIX_MARKET("%%MatrixMarket", "a Matrix Market file; save it as CSV or LIBSVM"),
  GIT_LFS("version \\S+git-lfs", "a Git LFS pointer; fetch the file with git lfs pull"),
  MARKUP(
      "(\\xef\\xbb\\xbf)?\\s*<(?i:!doctype|html|head|body|\\?xml|graphml)",
      "an HTML or XML page; if it was downloaded, download it again"),
  JSON("\\s*(\\[\\s*)?\\{\\s*\"", "JSON; give CSV or another format that docs/data.md lists");

  static final int HEAD_BYTES = 512;

  private final Pattern start;
  private final String refusal;

  FileSignature(String start, String refusal) {
    this.start = Pattern.compile(start, Pattern.DOTALL);
    this.refusal = refusal;
  }

  static Optional<FileSignature> of(byte[] head) {
    String text = new String(head, StandardCharsets.ISO_8859_1);
    return Arrays.stream(values()).filter(kind -> kind.start.matcher(text).lookingAt()).findFirst();
  }

  /** What the file is and what to do about it, for a reader that wanted text. */
  String refusal() {
    return refusal;
  }
}
