package limpid.internal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import limpid.testing.ChildJvm;
import limpid.testing.Cli;
import limpid.testing.TestData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real Bio-Formats, whose jars are in the folder {@code -Dlimpid.bioformats}. */
class BioFormatsTest {
  @TempDir Path folder;

  private ChildJvm limpid(Object... arguments) throws Exception {
    String jars = System.getProperty("limpid.bioformats", "");
    assumeFalse(jars.isEmpty(), "Needs -Dlimpid.bioformats=FOLDER");
    List<String> command = Cli.command("256m", arguments);
    int classPath = command.indexOf("-cp") + 1;
    command.set(classPath, command.get(classPath) + File.pathSeparator + jars + "/*");
    return ChildJvm.run(folder, command);
  }

  @Test
  void aDeltaVisionFileGivesThePixelsOfItsOmeTiff() throws Exception {
    for (String name : new String[] {"toxo.dv", "toxo.ome.tif"}) {
      limpid(
              "richardson-lucy",
              TestData.external("metadata/" + name),
              name + ".tif",
              "--optics",
              "file",
              "--iterations",
              1)
          .expect(0, "--wavelength 632");
    }
    assertArrayEquals(
        TestData.read(folder.resolve("toxo.ome.tif.tif")).rows,
        TestData.read(folder.resolve("toxo.dv.tif")).rows);
  }

  @Test
  void aBatchRestoresEachSeriesAndSurvivesADamagedFile() throws Exception {
    Path in = Files.createDirectory(folder.resolve("in"));
    Files.write(in.resolve("bad.czi"), "ZISRAWFILE".getBytes(StandardCharsets.US_ASCII));
    // Bio-Formats makes up an image from such a name.
    String name = "a&sizeX=64&sizeY=48&sizeC=2&series=2.fake";
    Files.write(in.resolve(name), new byte[] {'\n'});
    limpid("batch", "gaussian", in, "out", "--lambda", 1, "--iterations", 1)
        .expect(1, "1 of 2 files failed");
    assertEquals(2, ImageFiles.open(folder.resolve("out/" + name + ".s002.tif")).getNChannels());
  }
}
