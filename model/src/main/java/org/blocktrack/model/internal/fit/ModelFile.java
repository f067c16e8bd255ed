package org.blocktrack.model.internal.fit;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.blocktrack.LossFunction;
import org.blocktrack.model.internal.data.MemoryCheck;
import org.blocktrack.model.internal.text.BadInputException;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** Reads and writes a {@link StoredModel} as JSON. */
public final class ModelFile {
  private static final int VERSION = 3;

  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(SerializationFeature.INDENT_OUTPUT)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .changeDefaultNullHandling(_ -> JsonSetter.Value.construct(Nulls.DEFAULT, Nulls.FAIL))
          .build();

  private ModelFile() {}

  public static void write(FittedModel model, OutputStream out) throws IOException {
    try {
      JSON.writeValue(out, StoredModel.of(model));
    } catch (JacksonException e) {

      rethrowFailureOfTheFile(e);
      throw e;
    }
  }

  /** Opens a file from its start, each time. */
  public interface Opener {
    InputStream open() throws IOException;
  }

  public static FittedModel read(String name, Opener file) throws IOException {
    try {
      checkVersion(name, file);
      try (InputStream stream = file.open()) {
        return MemoryCheck.onHeap(name, () -> JSON.readValue(stream, StoredModel.class).toModel());
      }
    } catch (BadInputException e) {
      throw e;
    } catch (JacksonException e) {
      rethrowFailureOfTheFile(e);
      throw damaged(name, "it is cut short, or a key is missing or has the wrong type");
    } catch (IllegalArgumentException e) {
      throw damaged(name, String.valueOf(e.getMessage()));
    }
  }

  /** Looks at the format and version alone, since a later version may differ in all the rest. */
  private static void checkVersion(String name, Opener file) throws IOException {
    String format = "";
    int version = 0;
    try (JsonParser parser = JSON.createParser(file.open())) {
      parser.nextToken();
      while ((format.isEmpty() || version == 0) && parser.nextName() != null) {
        String key = parser.currentName();
        parser.nextToken();
        format = key.equals("format") ? parser.getValueAsString("") : format;
        version = key.equals("version") ? parser.getValueAsInt() : version;
        parser.skipChildren();
      }
    } catch (JacksonException e) {
      // Otherwise what was read up to here decides.
      rethrowFailureOfTheFile(e);
    }
    if (!format.equals(StoredModel.FORMAT) || version < 1) {
      throw new BadInputException(
          name
              + ": this is not a Blocktrack model; give the file that fit --model wrote, and then"
              + " the data");
    }
    if (version > VERSION) {
      throw new BadInputException(
          name
              + ": the model has version %s, and this Blocktrack reads up to %s; upgrade it"
                  .formatted(version, VERSION));
    }
  }

  private static BadInputException damaged(String name, String reason) {
    return new BadInputException(
        name + ": the model is damaged (" + reason + "); copy it again, or train again");
  }

  public static int firstVersionWith(LossFunction loss) {
    return switch (loss.id()) {
      case "logistic", "squared" -> 1;
      case "softmax", "huber", "squared-hinge" -> 2;
      default -> VERSION;
    };
  }

  /** How deeply that is wrapped depends on where it happened. */
  private static void rethrowFailureOfTheFile(JacksonException e) throws IOException {
    for (Throwable cause = e; cause != null; cause = cause.getCause()) {
      if (cause instanceof IOException failure && !(cause instanceof CharConversionException)) {
        throw failure;
      }
    }
  }
}
