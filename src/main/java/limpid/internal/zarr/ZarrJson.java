package limpid.internal.zarr;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import limpid.internal.file.UnreadableException;

/** A value in a Zarr's metadata. One that is absent has no members; one of a wrong type throws. */
public final class ZarrJson {
  /** Parsed JSON takes many times the room of its text. */
  private static final int HEAP_PARTS = 32;

  private final JsonElement value;
  private final String name;

  ZarrJson(JsonElement value, String name) {
    this.value = value == null ? JsonNull.INSTANCE : value;
    this.name = name;
  }

  /** Reads a file, which need not exist. */
  static ZarrJson read(Path file) throws IOException {
    String name = file.getFileName().toString();
    if (!Files.isRegularFile(file)) {
      return new ZarrJson(null, name);
    }
    if (Files.size(file) > Runtime.getRuntime().maxMemory() / HEAP_PARTS) {
      throw UnreadableException.because("has too large a " + name + ". Give Java more memory.");
    }
    try {
      JsonElement root = JsonParser.parseString(new String(Files.readAllBytes(file), UTF_8));
      if (root.isJsonObject()) {
        return new ZarrJson(root, name);
      }
    } catch (JsonParseException e) {
      throw UnreadableException.damaged("its " + name + " is not valid JSON");
    }
    throw UnreadableException.damaged("its " + name + " holds no JSON object");
  }

  /** Tells whether the value is there, and not null. */
  public boolean exists() {
    return !value.isJsonNull();
  }

  /** Returns a member, which need not exist. */
  public ZarrJson get(String key) {
    return new ZarrJson(value.isJsonObject() ? value.getAsJsonObject().get(key) : null, key);
  }

  /** Returns a copy of the members, of which anything but an object has none. */
  public JsonObject members() {
    return value.isJsonObject() ? value.getAsJsonObject().deepCopy() : new JsonObject();
  }

  /** Returns the items of a list. */
  public List<ZarrJson> items() throws UnreadableException {
    List<ZarrJson> items = new ArrayList<>();
    if (exists() && !value.isJsonArray()) {
      throw invalid();
    }
    if (exists()) {
      value.getAsJsonArray().forEach(item -> items.add(new ZarrJson(item, name)));
    }
    return items;
  }

  /** Returns text, a number or a boolean as text, and the fallback for all else. */
  public String text(String fallback) {
    return value.isJsonPrimitive() ? value.getAsString() : fallback;
  }

  /** Returns a number, or NaN. */
  public double number() {
    boolean isNumber = value.isJsonPrimitive() && value.getAsJsonPrimitive().isNumber();
    return isNumber ? value.getAsDouble() : Double.NaN;
  }

  /** Returns a list of so many finite numbers. */
  double[] numbers(int count) throws UnreadableException {
    double[] numbers = items().stream().mapToDouble(ZarrJson::number).toArray();
    if (numbers.length != count || !Arrays.stream(numbers).allMatch(Double::isFinite)) {
      throw invalid();
    }
    return numbers;
  }

  /** Returns a list of so many whole numbers, from {@code least} up. */
  int[] wholes(int count, int least) throws UnreadableException {
    double[] numbers = numbers(count);
    if (Arrays.stream(numbers).anyMatch(n -> n < least || n != (int) n)) {
      throw invalid();
    }
    return Arrays.stream(numbers).mapToInt(n -> (int) n).toArray();
  }

  UnreadableException invalid() {
    return UnreadableException.damaged("its metadata has no valid '" + name + "'");
  }

  /** Returns the error for something that is valid, and that Limpid cannot read. */
  static UnreadableException unsupported(String what) {
    return UnreadableException.because(
        "uses "
            + what
            + ", which Limpid cannot read. Save it as OME-Zarr 0.4 or 0.5, with Blosc, Zstandard"
            + " or gzip.");
  }
}
