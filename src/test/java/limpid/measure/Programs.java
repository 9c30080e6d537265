package limpid.measure;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import limpid.Planes;
import limpid.internal.file.OutputFile;
import limpid.internal.grid.Volume;
import limpid.internal.io.ImageFiles;
import limpid.internal.stack.Hyperstack;
import limpid.internal.stack.Results;

/** Runs Limpid's launcher, and deconwolf's program, on the same files and two threads. */
final class Programs {
  private final Path folder;
  private final String peer;

  /** Takes the path of deconwolf's dw, or null. */
  Programs(String peer) throws IOException {
    this.peer = peer;
    folder = Files.createTempDirectory("limpid-measure");
  }

  /** Returns the programs' names. */
  List<String> names() {
    return peer == null
        ? Collections.singletonList("Restore")
        : Arrays.asList("Restore", "deconwolf");
  }

  /** Writes the input of the runs that follow. A slice is that many pixels thick. */
  void write(Volume image, Volume psf, double step) {
    for (Volume volume : new Volume[] {image, psf}) {
      ImagePlus plus = Results.image("", volume);
      plus.getCalibration().pixelDepth = step;
      ImageFiles.save(
          plus, OutputFile.image(folder.resolve(volume == psf ? "psf.tif" : "in.tif"), true));
    }
  }

  /**
   * Runs a program with its defaults, deconwolf with 50 iterations, and returns the seconds that
   * its process took.
   */
  double run(String name) throws IOException, InterruptedException {
    String launcher =
        System.getProperty("limpid.launcher", Paths.get("limpid").toAbsolutePath().toString());
    List<String> words =
        name.equals("Restore")
            ? Arrays.asList(
                launcher,
                "restore",
                "in.tif",
                "out.tif",
                "--psf",
                "psf.tif",
                "--threads",
                "2",
                "--overwrite")
            : Arrays.asList(
                peer,
                "--iter",
                "50",
                "--threads",
                "2",
                "--float",
                "--overwrite",
                "--out",
                "out.tif",
                "in.tif",
                "psf.tif");
    Path log = folder.resolve("log.txt");
    long started = System.nanoTime();
    if (new ProcessBuilder(words)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start()
            .waitFor()
        != 0) {
      throw new IOException(name + " failed: see " + log);
    }
    return (System.nanoTime() - started) * 1e-9;
  }

  /** Returns the last run's result. */
  Volume result() {
    return Hyperstack.of(ImageFiles.open(folder.resolve("out.tif")))
        .volumes()
        .as(Planes.Z)
        .read(0, 0);
  }
}
