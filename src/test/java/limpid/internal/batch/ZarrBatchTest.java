package limpid.internal.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import limpid.internal.file.Folders;
import limpid.internal.grid.Shape;
import limpid.internal.image.StatedOptics;
import limpid.internal.io.ImageFiles;
import limpid.internal.io.Origin;
import limpid.internal.zarr.ZarrGroup;
import limpid.testing.Cli;
import limpid.testing.Zarrs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Images, plates and bioformats2raw's series as the inputs of a batch. */
class ZarrBatchTest {
  @TempDir Path folder;

  private static void image(Path path, int width) throws IOException {
    Files.createDirectories(path.getParent());
    Path made = path.resolveSibling("made.zarr");
    Files.move(Zarrs.save(Zarrs.cells(new Shape(width, 20, 1), 1, 1), made), path);
  }

  private Path plate() throws IOException {
    Path plate = folder.resolve("in/plate.zarr");
    Zarrs.json(
        plate.resolve(".zattrs"), "{'plate': {'wells': [{'path': 'A/1'}, {'path': 'B/3'}]}}");
    Zarrs.json(plate.resolve("A/1/.zattrs"), "{'well': {'images': [{'path': '0'}]}}");
    Zarrs.json(
        plate.resolve("B/3/.zattrs"), "{'well': {'images': [{'path': '0'}, {'path': '1'}]}}");
    image(plate.resolve("A/1/0"), 21);
    image(plate.resolve("B/3/0"), 22);
    image(plate.resolve("B/3/1"), 23);
    return plate;
  }

  private Cli batch(Path in, Object... more) {
    Stream<Object> words =
        Stream.of("batch", "gaussian", in, folder.resolve("out"), "--iterations", 2);
    return new Cli(Stream.concat(words, Arrays.stream(more)).toArray());
  }

  private int width(String result) {
    return ImageFiles.open(folder.resolve("out").resolve(result)).getWidth();
  }

  @Test
  void everyImageIsRestoredAndResumed() throws IOException {
    Path in = plate().getParent();
    image(in.resolve("one.ome.zarr"), 24);
    Zarrs.json(in.resolve("raw.zarr/.zattrs"), "{'bioformats2raw.layout': 3}");
    image(in.resolve("raw.zarr/0"), 25);
    image(in.resolve("raw.zarr/1"), 26);
    Zarrs.json(in.resolve("broken.zarr/.zattrs"), "{");
    batch(in).expect(1, "restored=5", "broken.zarr failed");
    assertEquals(23, width("plate_B_3_1.zarr"));
    assertEquals(24, width("one.ome.zarr"));
    assertEquals(26, width("raw.zarr.s002.zarr"));

    Folders.delete(in.resolve("plate.zarr/A/1/0"));
    image(in.resolve("plate.zarr/A/1/0"), 27);
    batch(in, "--subfolders").expect(1, "restored=1", "skipped=4");
    assertEquals(27, width("plate_A_1_0.zarr"));
  }

  @Test
  void aPlateMayBeTheInputItself() throws IOException {
    Path plate = plate();
    batch(plate, "--filter", "B/3", "--shard", "2/2", "--pages").expect(0, "restored=1");
    assertEquals(23, width("plate_B_3_1.zarr"));
    new Cli("batch", "gaussian", plate, plate.resolve("out")).expect(2, "within the input");
    new Cli("noise", plate).expect(2, "holds 3 series");
  }

  @Test
  void theOpticsComeFromTheXmlAndGoOnToTheResult() throws IOException {
    Path raw = folder.resolve("raw.zarr");
    Zarrs.json(raw.resolve(".zattrs"), "{'bioformats2raw.layout': 3}");
    Zarrs.json(raw.resolve("OME/.zattrs"), "{'series': ['1', '0']}");
    String image = "<Image><Pixels><Channel EmissionWavelength='%s'/></Pixels></Image>";
    Zarrs.json(
        raw.resolve(ZarrGroup.XML), "<OME>" + String.format(image + image, 461, 610) + "</OME>");
    image(raw.resolve("0"), 25);
    image(raw.resolve("1"), 26);
    Path out = folder.resolve("out.zarr");
    new Cli("gaussian", raw, out, "--series", 2, "--iterations", 2).expect(0);
    for (Path path : new Path[] {raw.resolve("0"), out}) {
      ImagePlus opened = ImageFiles.open(path);
      assertEquals(25, opened.getWidth());
      assertEquals(610, Origin.metadata(opened).optics.get(0).number(StatedOptics.Fact.EMISSION));
    }
  }
}
