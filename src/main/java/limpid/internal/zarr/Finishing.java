package limpid.internal.zarr;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.stream.Stream;

/** Writes the metadata of OME-Zarr 0.4, by which a pyramid becomes an image. */
public final class Finishing {
  private static final Gson JSON =
      new GsonBuilder().setPrettyPrinting().serializeNulls().disableHtmlEscaping().create();

  private Finishing() {}

  /**
   * Finishes a pyramid whose chunks are all written.
   *
   * @param attributes all but the multiscales
   * @param xml the OME-XML, or null
   */
  public static void seal(
      Pyramid pyramid, String name, List<ZarrAxis> axes, JsonObject attributes, String xml) {
    ZarrFolder folder = pyramid.folder;
    JsonArray datasets = new JsonArray();
    for (PyramidLevel level : pyramid.levels) {
      folder.write(
          folder.path.resolve(level.number + "/" + ZarrGroup.ARRAY),
          bytes(pyramid.description(level)));
      datasets.add(dataset(level, axes));
    }
    if (xml != null) {
      folder.write(folder.path.resolve(ZarrGroup.XML), xml.getBytes(UTF_8));
    }
    JsonObject group = new JsonObject();
    group.addProperty("zarr_format", 2);
    folder.write(folder.path.resolve(ZarrGroup.GROUP), bytes(group));

    JsonObject multiscale = new JsonObject();
    multiscale.addProperty("version", "0.4");
    multiscale.addProperty("name", name);
    multiscale.addProperty("type", "mean");
    multiscale.add("axes", list(axes.stream().map(ZarrAxis::json)));
    multiscale.add("datasets", datasets);
    JsonObject all = new JsonObject();
    all.add("multiscales", list(Stream.of(multiscale)));
    attributes.entrySet().forEach(entry -> all.add(entry.getKey(), entry.getValue()));
    folder.seal(bytes(all));
  }

  /** A coarse voxel lies in the middle of those that it is the mean of. */
  private static JsonObject dataset(PyramidLevel level, List<ZarrAxis> axes) {
    JsonArray scales = new JsonArray();
    JsonArray translations = new JsonArray();
    for (ZarrAxis axis : axes) {
      int inSpace = "XYZ".indexOf(axis.letter);
      int step = inSpace < 0 ? 1 : level.step.size(inSpace);
      scales.add(axis.scale * step);
      translations.add(axis.translation + axis.scale * (step - 1) / 2);
    }
    JsonObject dataset = new JsonObject();
    dataset.addProperty("path", Integer.toString(level.number));
    dataset.add(
        "coordinateTransformations",
        list(
            Stream.of(
                transformation("scale", scales), transformation("translation", translations))));
    return dataset;
  }

  private static JsonObject transformation(String type, JsonArray values) {
    JsonObject transformation = new JsonObject();
    transformation.addProperty("type", type);
    transformation.add(type, values);
    return transformation;
  }

  private static JsonArray list(Stream<JsonObject> items) {
    JsonArray list = new JsonArray();
    items.forEachOrdered(list::add);
    return list;
  }

  private static byte[] bytes(JsonObject json) {
    return (asciiOnly(JSON.toJson(json)) + "\n").getBytes(UTF_8);
  }

  /** zarr-python 2 decodes metadata as ASCII. */
  private static String asciiOnly(String json) {
    StringBuilder ascii = new StringBuilder();
    json.chars()
        .forEach(
            c -> ascii.append(c < 128 ? String.valueOf((char) c) : String.format("\\u%04x", c)));
    return ascii.toString();
  }
}
