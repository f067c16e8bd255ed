package org.blocktrack.cli.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.blocktrack.cli.data.Fixtures.CLASSIFY;
import static org.blocktrack.cli.data.Fixtures.assertMentions;
import static org.blocktrack.cli.data.Fixtures.assertRefused;
import static org.blocktrack.cli.data.Fixtures.assertTable;
import static org.blocktrack.cli.data.Fixtures.file;
import static org.blocktrack.cli.data.Fixtures.join;
import static org.blocktrack.cli.data.Fixtures.load;
import static org.blocktrack.cli.data.Fixtures.pack;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.blocktrack.cli.Child;
import org.blocktrack.model.internal.data.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFormatsTest {
  private static final String CSV = "size,weight,class\n1.5,2000.25,yes\n-0.25,13,no\n";
  private static final double[][] ROWS = {{1.5, 2000.25, 1}, {-0.25, 13, -1}};

  @TempDir Path folder;

  private Dataset read(String text, String... options) {
    return load(
        CLASSIFY, Stream.concat(Stream.of(file(folder, text)), Stream.of(options)).toArray());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        CSV,
        "1.5,2000.25,1\r\n-0.25,13,0",
        "\ufeff1.5,2000.25,+1\r-.25,1.3e1,-1.0\r",
        "size;weight;class\n1,5;2.000,25;sí\n-0,25;13;no\n",
        "size;weight;class\n1,5;2\u00a0000,25;yes\n\u22120,25;１３;no\n",
        "\"size\", \"weight, \"\"kg\"\"\", \"a\n"
            + "class\"\n"
            + "\"1.5\", \"2,000.25\", \"yes\"\n"
            + "-0.25, 13 , no\n",
        "Report,,\n,,\nsize,weight,class\n-,kg,\n1.5,2000.25,yes\n\n  \n-0.25,13,no\n,,\n",
        "sep=;\n# exported 2020\nsize;weight;class;\n1.5;2000.25;yes;\n# note\n-0.25;13;no;\n",
        "```csv\nsize\tweight\tclass\n1.5\t2000.25\tvery good\n-0.25\t13\tpoor\n```\n",
        "# size weight class\n 1.5   2000.25 4\n-0.25\t13 2\n",
        ",,class\n1.5,2000.25,True\n-0.25,13,False\n",
        "@relation r\n@attribute a numeric\n@data\n1.5,2000.25,b\n-0.25,13,a\n",
        "+1 1:1.5 2:2000.25\n-1 1:-0.25 2:13\n",
        "# made by a tool\n1.0 qid:3 1:2000.25\t0:1.5 # first\r\n\n0  qid:3 0:-0.25 1:13 \r\n",
        "spam 1:1,5 2:2000,25\nham 1:-0,25 2:13\n",
      })
  void everySpellingGivesTheSameRows(String text) {
    assertTable(ROWS, read(text));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-16",
        "x-UTF-16LE-BOM",
        "UTF-16LE",
        "UTF-16BE",
        "X-UTF-32LE-BOM",
        "windows-1252"
      })
  void encodingsAreRecognised(String encoding) {
    byte[] bytes = CSV.replace("yes", "sí").getBytes(Charset.forName(encoding));
    assertTable(ROWS, load(CLASSIFY, file(folder, bytes), "--positive", "si\u0301"));
  }

  @Test
  void aCodePageIsReportedAndCanBeNamed() {
    Path file = file(folder, CSV.replace("yes", "да").getBytes(Charset.forName("windows-1251")));
    assertMentions("--encoding", assertTable(ROWS, load(CLASSIFY, file)).warnings());
    assertTable(ROWS, load(CLASSIFY, file, "--encoding", "windows-1251", "--positive", "да"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1,2,a/3,?,b/5,6,b          | line 2: column 2 is missing ('?')
          1,,a/3,4,b/5,6,b           | line 1: column 2 is missing
          NaN,NaN,a/3,4,b/5,6,b      | line 1: column 1 is missing
          x,y,c/1,2,a/3,inf,b        | line 3: column 2 ('y') is 'inf', which is not finite
          1,2,a/3,1e999,b            | not finite
          1,2,a/#DIV/0!,4,b/5,6,b    | line 3
          1,2,a/#VALUE!,4,b/5,6,b    | line 2: column 1
          1,2,a/3,4d,b               | '4d', not a number
          1,2,a/3,10²,b              | not a number
          1,2,a/3,4/5,6,b            | line 2: it has 2 fields where the table has 3
          1,2/3,4,a/5,6,b            | line 1: it has 2 fields
          1,2,a/3,4,b,7/5,6,b        | line 2: it has 4 fields
          1,2,a/3,4,/5,6,b           | line 2: the label is missing
          1,2,a/3,4,"b/5,6,b         | line 2: a quote is not closed
          1,2,"a/3,4,"b/5,6,b        | line 1: a quote is not closed
          1,234;2;a/5,678;3;b        | give --decimal comma or --decimal point
          1,5;2;a/2,5;3;b/3.5;4;b    | another decimal mark
          1,x,a/3,4,b/5,6,b          | add --header
          x,y,c                      | no rows of numbers
          1/2/3                      | none is left for the features
          1,2,a/3,4,a                | has 1 label: a (2)
          1,a/2,b/3,c                | has 3 labels
          <!DOCTYPE html>/<p>404     | HTML
          1 1:1 1:2/0 1:1            | line 1: index 1 occurs twice
          1 1:1/0 1:1 2:             | line 2: the value at index 2 is missing
          1 1:1/0 1:1 7              | '7' is not index:value
          1 1:1/0 -1:1               | is not index:value
          1 1:1/0 99999999999:1      | over the limit
          1 1:1/2:1 3:1              | line 2: the row has no label
          1,2 1:1/0 1:1              | is not one label
          """)
  void badInputIsRefusedWithItsCause(String lines, String cause) {
    assertRefused(cause, () -> read(lines.replace('/', '\n')));
  }

  @Test
  void emptyAndAbsentFilesAreNamed() {
    assertRefused("empty", () -> read(" \n\n"));
    assertRefused("does not exist", () -> load(CLASSIFY, folder.resolve("absent")));
    assertRefused("is a folder", () -> load(CLASSIFY, folder));
  }

  @Test
  void theDecimalMarkCanBeGiven() {
    String text = "1,234;a\n5,678;b\n";
    assertTable(new double[][] {{1.234, -1}, {5.678, 1}}, read(text, "--decimal", "comma"));
    assertTable(new double[][] {{1234, -1}, {5678, 1}}, read(text, "--decimal", "point"));
  }

  @Test
  void aDoubtfulNumberBeyondTheSampleIsNotGuessed() {
    assertRefused("line 1201", () -> read("1;a\n2;b\n".repeat(600) + "1,234;a\n"));
  }

  @Test
  void badRowsCanBeSkippedAndAreCounted() {
    String text = "1.5,2000.25,yes\n1,?,maybe\n7\n-0.25,13,no\n9,9,no\n";
    Dataset.Summary summary = assertTable(ROWS, read(text, "--skip-bad-rows", "--rows", "2"));
    assertEquals(2, summary.skippedRows());
    assertMentions("line 2", summary.warnings());
  }

  @Test
  void columnsAreChosenByNameOrNumber() {
    String text = "ID,Class,size,note,weight\n7,yes,1.5,a,2000.25\n8,no,-0.25,,13\n";
    assertTable(ROWS, read(text, "--label-column", "class", "--drop", "1,note"));
    assertRefused("one of ID, Class", () -> read(text, "--drop", "nope"));
    assertRefused(
        "totals", () -> read(text + "Total,no,1,,2\n", "--label-column", "2", "--drop", "1,4"));
    assertMentions("--drop 1", assertTable(ROWS, read(CSV.replace("size", "id"))).warnings());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1,5;yes;a;b;2000,25\n-0,25;no;a;b;13,0\n",
        "1.5\tyes\t12 Main St 5\tb\t2000.25\n-0.25\tno\t7 High St 1\tb\t13\n"
      })
  void textColumnsDoNotHideTheDelimiter(String text) {
    assertTable(ROWS, read(text, "--label-column", "2", "--drop", "3,4"));
  }

  @Test
  void anAddressDoesNotMakeBlanksTheDelimiter() {
    String text = "1.5,2000.25,a,b,c,d,e,f,Flat 3 B,yes\n-0.25,13,a,b,c,d,e,f,Flat 4 C,no\n";
    assertTable(ROWS, read(text, "--drop", "3,4,5,6,7,8,9"));
  }

  @Test
  void headersOfNumbersAreNotRows() {
    try (Dataset data = read("400,410,class\n1,2,yes\n3,4,no\n5,6,no\n", "--positive", "yes")) {
      assertMentions("class on one row only", data.summary().warnings());
    }
    assertTable(ROWS, read("400,410,420\n1.5,2000.25,1\n-0.25,13,0\n", "--header"));
    double[][] rows = {{5, 6, 7, 1}, {8, 9, 1, -1}};
    Dataset.Summary summary = assertTable(rows, read("0,1,2,3\n5,6,7,1\n8,9,1,0\n"));
    assertMentions("--no-header", summary.warnings());
    assertTable(new double[][] {{0, 1, 2, 1}, rows[1]}, read("0,1,2,3\n8,9,1,0\n", "--no-header"));
  }

  @Test
  void libsvmRowsMayBeEmptyAndTheBaseAndWidthMayBeGiven() {
    String text = "1 2:5\n0\n";
    assertMentions(
        "from 1", assertTable(new double[][] {{0, 5, 1}, {0, 0, -1}}, read(text)).lines());
    assertTable(
        new double[][] {{0, 0, 5, 0, 1}, {0, 0, 0, 0, -1}},
        read(text, "--index-base", "0", "--features", "4"));
    assertRefused("--features", () -> read(text, "--features", "1"));
    assertRefused("index 0", () -> read("1 0:1\n0 1:1", "--index-base", "1"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "bzip2", "xz"})
  void joinedStreamsAreReadWholeAndCutOnesRefused(String compressor) throws IOException {
    byte[] first = pack(compressor, "1.5,2000.25,1\n".getBytes(UTF_8));
    byte[] both = join(first, pack(compressor, "-0.25,13,0\n".getBytes(UTF_8)));
    assertTable(ROWS, load(CLASSIFY, file(folder, both)));
    for (int length : new int[] {first.length - 1, first.length + 5, both.length - 1}) {
      Path cut = file(folder, Arrays.copyOf(both, length));
      assertRefused("truncated or damaged", () -> load(CLASSIFY, cut, "--skip-bad-rows"));
    }
  }

  @Test
  void lineEndsAreCountedAcrossBuffers() {
    for (int padding = 0; padding < 8; padding++) {
      String text = " ".repeat(padding) + "1,1,a\r\n".repeat(20_000) + "1,?,b\r\n";
      assertRefused("line 20001:", () -> read(text));
    }
  }

  @Test
  void aLineLongerThanTheBufferIsRead() {
    try (Dataset data = read("1,".repeat(70_000) + "a\n" + "2,".repeat(70_000) + "b")) {
      double[] ones = DoubleStream.generate(() -> 1).limit(70_000).toArray();
      assertEquals(140_000, data.samples().margin(1, ones));
    }
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aPipeIsRead() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertEquals(0, Child.run(folder, List.of("mkfifo", pipe)).status());
    var writing = new FutureTask<>(() -> Files.writeString(pipe, CSV));
    Thread.ofPlatform().daemon().start(writing);
    assertTable(ROWS, load(CLASSIFY, pipe));
    writing.get();
  }
}
