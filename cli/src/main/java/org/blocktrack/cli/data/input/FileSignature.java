package org.blocktrack.cli.data.input;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** Kinds of file that their first bytes give away. */
public enum FileSignature {
  GZIP("\\x1f\\x8b", "gzip data nested too deeply", Mend.UNPACK),
  BZIP2("BZh[1-9][1\\x17]", "bzip2 data nested too deeply", Mend.UNPACK),
  XZ("\\xfd7zXZ\\x00", "xz data nested too deeply", Mend.UNPACK),
  ZIP("PK\\x03\\x04", "a zip archive, such as .npz or .xlsx", "unpack it, or save it as CSV"),
  TAR(".{257}ustar(  )?\\x00", "a tar archive", Mend.UNPACK),
  ZSTD("\\x28\\xb5\\x2f\\xfd", "zstd data", Mend.UNPACK),
  LZ4("\\x04\\x22\\x4d\\x18", "lz4 data", Mend.UNPACK),
  SEVEN_ZIP("7z\\xbc\\xaf", "a 7z archive", Mend.UNPACK),
  RAR("Rar!\\x1a", "a RAR archive", Mend.UNPACK),
  NPY("\\x93NUMPY", "an npy array", "save it as text, for example with numpy.savetxt"),
  IDX("\\x00\\x00[\\x08\\x09\\x0b-\\x0e]", "an IDX array", "give a text file"),
  PARQUET("PAR1[\\x00-\\x1f]", "a Parquet file"),
  ORC("ORC[\\x00-\\x08\\x0b-\\x0c\\x0e-\\x1f]|ORC\\n[\\x00-\\x08]", "an ORC file"),
  AVRO("Obj\\x01", "an Avro file"),
  ARROW("ARROW1\\x00|FEA1\\x00", "an Arrow or Feather file"),
  HDF5("\\x89HDF|MATLAB \\d", "an HDF5 or MATLAB file"),
  EXCEL("\\xd0\\xcf\\x11\\xe0", "an Excel workbook"),
  SQLITE("SQLite format 3\\x00", "an SQLite database"),
  PICKLE("\\x80[\\x02-\\x05]", "a Python pickle"),
  R_DATA("RD[ABX][23]\\n|X\\n\\x00\\x00\\x00", "R data (.rds or .RData)"),
  STATA("<stata_dta>", "a Stata file"),
  SPSS("\\$FL[23]", "an SPSS file"),
  JAVA_OBJECT("\\xac\\xed\\x00\\x05", "a serialised Java object, such as Weka's .bsi"),
  DMATRIX("\\x01\\xab\\xff\\xff", "XGBoost's binary DMatrix"),
  MATRIX_MARKET("(?i)%%?MatrixMarket", "a Matrix Market file", "save it as CSV or LIBSVM"),
  SPARK_POINTS(
      "\\(-?\\d+\\.[\\dE-]+,(\\[|\\(\\d+,\\[)",
      "Spark's LabeledPoint text",
      "save it with MLUtils.saveAsLibSVMFile"),
  VOWPAL_WABBIT("[-\\d. ]+ \\|\\w* +\\S+:[-\\d.]\\S* +\\S+:[-\\d.]", "Vowpal Wabbit's format"),
  GML(
      "(\\s*(Creator|Version)\\s+(\"[^\"]*\"|\\S+))*+\\s*graph\\s*\\[",
      "a GML network",
      Mend.AS_GRAPH),
  GRAPHML("\\s*(<[?!].*)?<graphml", "a GraphML network", Mend.AS_GRAPH),
  GEXF("\\s*(<[?!].*)?<gexf", "a GEXF network"),
  PAJEK("(?i)\\s*\\*(vertices|network)\\s", "a Pajek network"),
  DOT(
      "(\\s*/\\*.*?\\*/)?\\s*(strict\\s+)?(di)?graph(\\s+(\\w+|\"[^\"]*\"))?\\s*\\{(?!['}])",
      "a Graphviz DOT network"),
  GRAPH6(">>((di)?graph|sparse)6<<", "a graph6 or sparse6 network"),
  LGL("# \\S+\\n(?:.*?\\n)??([^#\\s]+)( \\S+)?\\n(?:.*?\\n)??# \\1\\n", "an LGL network"),
  LEDA("LEDA\\.GRAPH", "a LEDA network"),
  DIMACS("(c( [^\\n]*)?\\n)*+p (edge|col|sp|max|min) \\d", "a DIMACS network"),
  UCINET("(?i)dl[\\s,]+n\\s*=", "a UCINET DL network"),
  GIT_LFS("version \\S+git-lfs", "a Git LFS pointer", "fetch the file with git lfs pull"),
  HTML(
      "(?i)\\s*(<\\?xml[^>]*>\\s*)?<(!doctype html|html|head|body)",
      "an HTML page",
      "if it was downloaded, download it again"),
  XRFF("\\s*<\\?xml.*<(!DOCTYPE )?dataset", "Weka's XRFF", "save it as ARFF"),
  XML("(?i)\\s*<(\\?xml|!doctype|!--)", "XML"),
  JSON("\\s*((\\[\\s*)?\\{\\s*(\"|'[^']*':|\\d+:)|\\[\\s*[\\[(])", "JSON or a Python literal");

  static final int HEAD_BYTES = 512;

  private final Pattern start;
  private final String name;
  private final String mend;

  private static final class Mend {
    static final String UNPACK = "unpack it first";
    static final String AS_GRAPH = "give it to --graph";
  }

  FileSignature(String start, String name, String mend) {
    this.start = Pattern.compile(start, Pattern.DOTALL);
    this.name = name;
    this.mend = mend;
  }

  FileSignature(String start, String name) {
    this(start, name, "");
  }

  static Optional<FileSignature> of(byte[] head) {
    String text = new String(head, StandardCharsets.ISO_8859_1);
    return Arrays.stream(values()).filter(kind -> kind.start.matcher(text).lookingAt()).findFirst();
  }

  /** What the file is and what to do about it, for a reader that takes these other formats. */
  String refusal(String formats) {
    return "this looks like " + name + "; " + (mend.isEmpty() ? "save it as " + formats : mend);
  }
}
