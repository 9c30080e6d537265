package limpid.internal.io;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.process.LUT;
import java.awt.Color;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import limpid.internal.file.UnreadableException;
import limpid.internal.zarr.Multiscale;
import limpid.internal.zarr.ZarrArray;
import limpid.internal.zarr.ZarrFolder;
import limpid.internal.zarr.ZarrGroup;
import limpid.internal.zarr.ZarrJson;
import org.xml.sax.InputSource;

/** Opens an OME-Zarr folder. The fields of a plate, and bioformats2raw's images, are its series. */
final class OmeZarrReader implements SeriesReader {
  /** A field lies so many folders below its plate. */
  private static final int DEEPEST = 3;

  private final ZarrGroup root;
  private final List<String> images;

  OmeZarrReader(Path path) throws IOException {
    root = new ZarrGroup(path);
    images = root.images();
  }

  @Override
  public int count() {
    return images.size();
  }

  /** The chunks are read when they are needed, however few they are. */
  @Override
  public ImagePlus open(int series, long mostBytesInMemory) throws IOException {
    String name = images.get(series - 1);
    Multiscale stored = new Multiscale(new ZarrGroup(root.folderOf(name)));
    ZarrArray array = stored.array;
    PlaneOrder order = PlaneOrder.imageJ(1, array.size('C'), array.size('Z'), array.size('T'));
    Limits.requireRow(array.size('X'));
    Origin origin = new Origin();
    origin.zarr = stored;
    origin.ome = described(stored.group.path.toRealPath());
    if (!name.isEmpty()) {
      origin.notes.add("The image was read from the folder " + name + ".");
    }
    Annotations annotations = new Annotations();
    annotations.info = stored.group.attributes.get(ZarrFolder.KEY).get("info").text("");
    annotate(annotations, stored.group.ome.get("omero"), order);
    if (origin.ome != null) {
      origin.ome.annotate(annotations, order.channels, order.planes());
    }
    ImagePlus plain =
        annotations.hyperstack(root.path.toAbsolutePath().normalize(), new ZarrStack(array), order);
    origin.lacksStep = !ZarrCalibration.apply(stored, plain.getCalibration());
    ImagePlus image = annotations.applyTo(plain);
    origin.attachTo(image);
    return image;
  }

  private static void annotate(Annotations annotations, ZarrJson omero, PlaneOrder order)
      throws UnreadableException {
    List<ZarrJson> channels = omero.get("channels").items();
    if (channels.size() != order.channels) {
      return;
    }
    for (int plane = 0; plane < order.planes(); plane++) {
      annotations.labels.add(channels.get(plane % order.channels).get("label").text(""));
    }
    if (annotations.labels.stream().allMatch(String::isEmpty)) {
      annotations.labels.clear();
    }
    for (ZarrJson channel : channels) {
      String colour = channel.get("color").text("").replace("#", "");
      if (colour.matches("\\p{XDigit}{6}")) {
        annotations.luts.add(LUT.createLutFromColor(new Color(Integer.parseInt(colour, 16))));
      }
    }
    double[] ranges =
        channels.stream()
            .flatMap(it -> Stream.of(it.get("window").get("start"), it.get("window").get("end")))
            .mapToDouble(ZarrJson::number)
            .toArray();
    annotations.ranges = Arrays.stream(ranges).allMatch(Double::isFinite) ? ranges : new double[0];
    if (omero.get("rdefs").get("model").text("").equals("color")) {
      annotations.mode = CompositeImage.COMPOSITE;
    }
  }

  /** Returns what the OME-XML of the image, or of the Zarr around it, says of it; or null. */
  private static OmeImage described(Path image) throws IOException {
    Path folder = image;
    for (int up = 0; up <= DEEPEST && folder != null && ZarrGroup.isZarr(folder); up++) {
      Path xml = folder.resolve(ZarrGroup.XML);
      if (Files.isRegularFile(xml)) {
        Limits.requireHeap((double) Files.size(xml));
        String name = folder.relativize(image).toString().replace(File.separatorChar, '/');
        int index = up == 0 ? 0 : new ZarrGroup(folder).series().indexOf(name);
        try (InputStream in = Files.newInputStream(xml)) {
          List<OmeImage> all = OmeImage.all(OmeXml.parse(new InputSource(in)));
          return index >= 0 && index < all.size() ? all.get(index) : null;
        }
      }
      folder = folder.getParent();
    }
    return null;
  }
}
