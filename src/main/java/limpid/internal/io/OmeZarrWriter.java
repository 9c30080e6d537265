package limpid.internal.io;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import ij.ImagePlus;
import ij.ImageStack;
import ij.process.LUT;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import limpid.LimpidException;
import limpid.internal.file.OutputFile;
import limpid.internal.image.Hypervolume;
import limpid.internal.image.LazyImage;
import limpid.internal.zarr.Finishing;
import limpid.internal.zarr.Multiscale;
import limpid.internal.zarr.Pyramid;
import limpid.internal.zarr.ZarrAxis;
import limpid.internal.zarr.ZarrFolder;

/** Saves an image as OME-Zarr 0.4, with what its source said of itself and Limpid's report. */
public final class OmeZarrWriter {
  /** The property under which an image has a supplier of its report, as JSON. */
  public static final String REPORT = "limpid.report";

  /** Attributes of a source that describe its arrays, or what lies beside them. */
  private static final List<String> NOT_COPIED =
      Arrays.asList(
          "multiscales",
          "ome",
          "omero",
          "labels",
          "image-label",
          "bioformats2raw.layout",
          "_creator");

  private final ImagePlus image;
  private final Multiscale source;

  OmeZarrWriter(ImagePlus image) {
    this.image = image;
    source = Origin.of(image).zarr;
  }

  /** Returns the letters of the axes that a result like this image gets. */
  public static String axes(ImagePlus image) {
    return ZarrAxis.letters(ZarrCalibration.of(image));
  }

  void write(OutputFile file) {
    ImageStack stack = image.getStack();
    Pyramid written = stack instanceof ZarrStack ? ((ZarrStack) stack).pyramid() : null;
    if (written != null) {
      try {
        seal(written, written.folder.run());
      } catch (LimpidException e) {
        if (!written.folder.wasFinishedMeanwhile()) {
          throw e;
        }
      }
      return;
    }
    ZarrFolder folder =
        new ZarrFolder(file.path(), UUID.randomUUID().toString(), file.mayReplace()).require(true);
    try {
      seal(copy(folder), null);
    } catch (LimpidException e) {
      folder.withdraw();
      throw e;
    }
  }

  private Pyramid copy(ZarrFolder folder) {
    LazyImage planes =
        new LazyImage(Arrays.stream(image.getDimensions()).asLongStream().toArray()) {
          @Override
          public void read(int plane, int x0, int y0, float[][] rows) {
            StackReader.read(image, plane + 1, 0, x0, y0, rows);
          }
        };
    Hypervolume volumes = Hypervolume.of(planes, Origin.metadata(image), "result");
    Pyramid pyramid = new Pyramid(folder, axes(image), volumes, true);
    for (int volume = 0; volume < volumes.channels() * volumes.frames(); volume++) {
      int channel = volume % volumes.channels();
      int frame = volume / volumes.channels();
      pyramid.complete(channel, frame, chunk -> volumes.read(channel, frame, chunk));
    }
    return pyramid;
  }

  private void seal(Pyramid pyramid, String run) {
    JsonObject attributes = source == null ? new JsonObject() : source.group.attributes.members();
    NOT_COPIED.forEach(attributes::remove);
    attributes.add("omero", omero());
    attributes.add(ZarrFolder.KEY, report(run));
    String xml;
    try {
      xml = Origin.of(image).ome == null ? null : new OmeXmlWriter(image).xmlWithoutPixels();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Finishing.seal(pyramid, image.getTitle(), ZarrCalibration.of(image), attributes, xml);
  }

  private JsonObject report(String run) {
    Supplier<?> stated = (Supplier<?>) image.getProperty(REPORT);
    JsonObject report =
        stated == null
            ? new JsonObject()
            : JsonParser.parseString((String) stated.get()).getAsJsonObject();
    // Equal runs are to give equal files.
    if (report.has("volumes")) {
      report.getAsJsonArray("volumes").forEach(row -> row.getAsJsonObject().remove("seconds"));
    }
    report.addProperty("format", ZarrFolder.FORMAT);
    report.addProperty("run", run);
    report.addProperty("info", image.getInfoProperty());
    return report;
  }

  private JsonObject omero() {
    JsonObject omero = source == null ? new JsonObject() : source.group.ome.get("omero").members();
    JsonElement stated = omero.get("channels");
    boolean known =
        stated instanceof JsonArray && ((JsonArray) stated).size() == image.getNChannels();
    JsonArray channels = new JsonArray();
    LUT[] luts = image.getLuts();
    for (int c = 0; c < image.getNChannels(); c++) {
      JsonElement own = known ? ((JsonArray) stated).get(c) : null;
      JsonObject channel = own instanceof JsonObject ? (JsonObject) own : new JsonObject();
      LUT lut = luts[Math.min(c, luts.length - 1)];
      if (!channel.has("label")) {
        channel.addProperty("label", label(c));
        channel.addProperty("active", true);
      }
      if (!channel.has("color")) {
        // An inverted LUT ends in black, in which nothing would show.
        int colour = lut.getRGB(255) & 0xffffff;
        channel.addProperty("color", String.format("%06X", colour == 0 ? 0xffffff : colour));
      }
      JsonObject window = new JsonObject();
      window.addProperty("min", Math.min(0, lut.min));
      window.addProperty("max", lut.max);
      window.addProperty("start", lut.min);
      window.addProperty("end", lut.max);
      channel.add("window", window);
      channels.add(channel);
    }
    omero.add("channels", channels);
    omero.addProperty("version", "0.4");
    return omero;
  }

  /** A slice's label is the channel's name only if all its slices have it. */
  private String label(int channel) {
    Set<String> labels = new HashSet<>();
    for (int n = 1 + channel; n <= image.getStackSize(); n += image.getNChannels()) {
      labels.add(Objects.toString(image.getStack().getSliceLabel(n), "").split("\n", 2)[0]);
    }
    return labels.size() == 1 && !labels.contains("")
        ? labels.iterator().next()
        : "Channel " + (channel + 1);
  }
}
