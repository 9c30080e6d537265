package limpid.internal.zarr;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.stream.Stream;
import limpid.internal.file.Folders;
import limpid.internal.grid.Shape;
import limpid.internal.image.Hypervolume;
import limpid.internal.io.ImageFiles;
import limpid.internal.stack.Hyperstack;
import limpid.testing.Cli;
import limpid.testing.Zarrs;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What Limpid may read, replace and delete around a Zarr. */
class ZarrFolderTest {
  @TempDir Path folder;
  private Path in;
  private Path out;

  @BeforeEach
  void writeInput() {
    in = Zarrs.save(Zarrs.cells(new Shape(40, 30, 1), 1, 1), folder.resolve("in.zarr"));
    out = folder.resolve("out.zarr");
  }

  private Cli run(Path from, Path to, Object... more) {
    Stream<Object> words = Stream.of("gaussian", from, to, "--iterations", 3);
    return new Cli(Stream.concat(words, Arrays.stream(more)).toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"../in.zarr/0", "a/../../in.zarr/0", "ABSOLUTE", "link", "..\\\\in.zarr"})
  void noPathLeadsOutOfTheFolder(String path) throws IOException {
    Path sly = folder.resolve("sly.zarr");
    String named = path.replace("ABSOLUTE", in.resolve("0").toString());
    Zarrs.json(
        sly.resolve(".zattrs"),
        "{'multiscales': [{'axes': ['y', 'x'], 'datasets': [{'path': '" + named + "'}]}]}");
    Files.createDirectory(sly.resolve("a"));
    Files.createSymbolicLink(sly.resolve("link"), in.resolve("0"));
    run(sly, out).expect(2, "does not lead to a folder within it");
    Zarrs.json(sly.resolve(".zattrs"), "{'plate': {'wells': [{'path': '" + named + "'}]}}");
    run(sly, out).expect(2, "does not lead to a folder within it");
    assertFalse(Files.exists(out));
  }

  @Test
  void overwriteRemovesOnlyAZarr() throws IOException {
    Zarrs.json(out.resolve("thesis.txt"), "Mine");
    run(in, out, "--overwrite").expect(2, "is no Zarr");
    new Cli("psf", out, "--na", 1, "--wavelength", 500, "--pixel-size", 0.1, "--overwrite")
        .expect(2, "is no Zarr");
    assertEquals(Collections.singletonList("thesis.txt"), Folders.names(out));

    Path old = folder.resolve("old.zarr");
    run(in, old).expect(0);
    Files.createSymbolicLink(old.resolve("link"), out);
    run(in, old).expect(2, "exists already");
    run(in, old, "--overwrite").expect(0);
    assertFalse(Files.exists(old.resolve("link")));
    assertTrue(Files.exists(out.resolve("thesis.txt")));
    assertEquals(3, Folders.names(folder).size());
  }

  @Test
  void nothingOfAReplacedResultRemains() {
    Path expected = folder.resolve("expected.tif");
    run(in, expected, "--lambda", 0.01).expect(0);
    run(in, out, "--lambda", 1).expect(0);
    run(in, out, "--lambda", 0.01, "--overwrite").expect(0);
    assertArrayEquals(Zarrs.rows(expected), Zarrs.rows(out));
    Zarrs.save(ImageFiles.open(expected), in);
    assertArrayEquals(Zarrs.rows(expected), Zarrs.rows(in));
  }

  @Test
  void noResultLiesInOrAroundAnInput() throws IOException {
    Path inner = Zarrs.save(ImageFiles.open(in), in.resolve("inner.tif"));
    Map<String, ByteBuffer> before = Zarrs.files(in);
    run(in, in, "--overwrite").expect(2, "would change the input");
    run(in, in.resolve("a.zarr")).expect(2, "would change the input");
    run(inner, in, "--overwrite").expect(2, "would change the input");
    assertEquals(before, Zarrs.files(in));
  }

  @Test
  void aRunThatFailsAtItsStartLeavesTheEarlierResult() throws IOException {
    run(in, out).expect(0);
    Map<String, ByteBuffer> before = Zarrs.files(out);
    new Cli("restore", in, out, "--overwrite", "--gain", 1, "--saturation", -1)
        .expect(2, "at or above");
    assertEquals(before, Zarrs.files(out));
    assertEquals(2, Folders.names(folder).size());
  }

  @Test
  void whatLimpidWritesHasAChecksum() throws IOException {
    Path chunk = in.resolve("0/0/0");
    byte[] bytes = Files.readAllBytes(chunk);
    bytes[bytes.length / 2] ^= 1;
    Files.write(chunk, bytes);
    run(in, out).expect(2, "The chunk '" + chunk + "' is corrupt");
    assertFalse(Files.exists(out));
  }

  @Test
  void aPlaneOfTenBillionPixelsIsReadInParts() throws IOException {
    Zarrs.json(
        in.resolve("0/.zarray"),
        "{'zarr_format': 2, 'shape': [100000, 100000], 'chunks': [512, 512], 'dtype': '<u2',"
            + " 'order': 'C', 'fill_value': 7, 'dimension_separator': '.'}");
    Hypervolume image = Hyperstack.of(ImageFiles.open(in)).volumes();
    assertEquals(7, image.read(0, 0, 99_998, 99_998, 0, new Shape(2, 2, 1)).get(1, 1, 0));
    run(in, folder.resolve("out.tif")).expect(2, "only into OME-Zarr");
  }
}
