package limpid.measure;

import java.io.IOException;
import java.util.Random;
import limpid.Boundary;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.psf.Optics;
import limpid.internal.psf.PsfGenerator;
import limpid.internal.simulation.Blurring;
import limpid.internal.simulation.Metrics;
import limpid.internal.simulation.Noise;
import limpid.testing.Volumes;

/**
 * Times whole processes on bright points, one voxel in a thousand, over 5 photons and under a
 * widefield PSF.
 */
public final class SideBySide {
  private SideBySide() {}

  /** Takes the path of deconwolf's program. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Programs programs = new Programs(arguments[0]);
    Table table =
        new Table(
            "image | PSF | Restore, s | deconwolf, s | ratio | at most | Restore, dB | deconwolf, dB");
    measure(new Shape(256, 256, 1), new Shape(65, 65, 1), 8, programs, table);
    measure(new Shape(64, 64, 16), new Shape(33, 33, 21), 6, programs, table);
    measure(new Shape(2048, 2048, 1), new Shape(65, 65, 1), 1.5, programs, table);
    measure(new Shape(256, 256, 64), new Shape(65, 65, 41), 1.5, programs, table);
    table.exit();
  }

  private static void measure(Shape shape, Shape size, double most, Programs programs, Table table)
      throws IOException, InterruptedException {
    Random random = new Random(1);
    Volume truth =
        Volume.of(
            shape, (x, y, z) -> random.nextInt(1000) == 0 ? (shape.nz > 1 ? 20_000 : 2000) : 5);
    Optics optics = Optics.read(Volumes.options("na=1.4 wavelength=520 immersion=oil"));
    Volume psf = PsfGenerator.ofSize(optics, new double[] {0.065, 0.065, 0.2}, size).volume();
    programs.write(
        Noise.poisson(Blurring.apply(truth, psf, Boundary.PERIODIC, new Workers(2)), 1),
        psf,
        0.2 / 0.065);
    double[] seconds = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
    double[] decibels = new double[2];
    for (int turn = 0; turn < (shape.voxels() < 1_000_000 ? 6 : 2); turn++) {
      seconds[turn % 2] = Math.min(seconds[turn % 2], programs.run(programs.names().get(turn % 2)));
      decibels[turn % 2] = Metrics.psnr(programs.result(), truth);
    }
    double ratio = seconds[0] / seconds[1];
    table.row(
        ratio <= most,
        "%s | %s | %.1f | %.2f | %.1f | %.1f | %.2f | %.2f",
        shape,
        size,
        seconds[0],
        seconds[1],
        ratio,
        most,
        decibels[0],
        decibels[1]);
  }
}
