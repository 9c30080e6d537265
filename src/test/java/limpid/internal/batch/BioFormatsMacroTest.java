package limpid.internal.batch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import limpid.command.BatchCommand;
import limpid.testing.ChildJvm;
import limpid.testing.TestData;
import net.imagej.patcher.LegacyInjector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The macro for vendor files, and with it the batch as a headless macro runs it. */
class BioFormatsMacroTest {
  @Test
  void eachSeriesIsRestoredAndABadFileSetsTheStatus(@TempDir Path folder) throws Exception {
    Plate plate = new Plate(folder);
    plate.run(folder.resolve("plain")).expect(0);
    Path vendor = Files.createDirectory(folder.resolve("vendor [1]"));
    Files.write(vendor.resolve("bad.nd2"), Arrays.asList("nothing"));
    Files.write(
        vendor.resolve("two.CZI"),
        Arrays.asList(
            plate.input.resolve("d.TIFF").toString(), plate.input.resolve("e.tif").toString()));
    Path out = folder.resolve("my out");
    ChildJvm.java(
            folder,
            "-Djava.awt.headless=true",
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "-Dij1.plugin.dirs=" + ChildJvm.home(BatchCommand.class),
            "-javaagent:" + ChildJvm.home(LegacyInjector.class) + "=init",
            "-cp",
            System.getProperty("java.class.path"),
            BioFormatsStandIn.class.getName(),
            Paths.get("macros", "batch-bio-formats.ijm").toAbsolutePath().toString(),
            vendor + "|" + out + "|command=poisson psf=psf.tif iterations=20")
        .expect(1, "cannot read series 1", "1 of 3 files failed");
    assertEquals("[, two.CZI.s001.tif, two.CZI.s002.tif]", Plate.column(out, "result").toString());
    assertArrayEquals(
        TestData.read(folder.resolve("plain/e.tif")).rows,
        TestData.read(out.resolve("two.CZI.s002.tif")).rows);
  }
}
