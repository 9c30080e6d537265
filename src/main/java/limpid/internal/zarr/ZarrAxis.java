package limpid.internal.zarr;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** One axis of an OME-Zarr image, at its full resolution. Immutable. */
public final class ZarrAxis {
  /** One of X, Y, C, Z and T. */
  public final char letter;

  /** As OME-Zarr spells it, such as "micrometer"; empty where there is none. */
  public final String unit;

  public final double scale;
  public final double translation;

  /** Takes each as its field says. */
  public ZarrAxis(char letter, String unit, double scale, double translation) {
    this.letter = letter;
    this.unit = unit;
    this.scale = scale;
    this.translation = translation;
  }

  /** Returns the letters of some axes, in their order. */
  public static String letters(List<ZarrAxis> axes) {
    return axes.stream().map(axis -> String.valueOf(axis.letter)).collect(Collectors.joining());
  }

  JsonObject json() {
    JsonObject json = new JsonObject();
    json.addProperty("name", String.valueOf(letter).toLowerCase(Locale.ROOT));
    json.addProperty("type", letter == 'T' ? "time" : letter == 'C' ? "channel" : "space");
    if (!unit.isEmpty() && letter != 'C') {
      json.addProperty("unit", unit);
    }
    return json;
  }
}
