package limpid.measure;

import limpid.Boundary;
import limpid.Options;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Blur;
import limpid.internal.operator.Domain;
import limpid.internal.psf.Optics;
import limpid.internal.psf.PsfGenerator;
import limpid.internal.simulation.Noise;
import limpid.internal.simulation.Phantom;
import limpid.testing.Volumes;

/** What the benchmarks restore: simulated cells under a widefield PSF, with photon noise. */
final class Workload {
  static final Shape STACK = new Shape(256, 256, 64);
  static final Shape PLANE = new Shape(1024, 1024, 1);
  static final double[] VOXEL = {0.08, 0.08, 0.2};
  private static final Shape STACK_PSF = new Shape(65, 65, 41);
  private static final Shape PLANE_PSF = new Shape(25, 25, 1);

  final Volume psf;
  final Volume truth;
  final Volume counts;

  Workload(Shape shape) {
    Optics optics = Optics.read(Volumes.options("na=1.3 wavelength=520 immersion=oil"));
    Volume whole = PsfGenerator.forImage(optics, VOXEL, shape).volume();
    Shape size = shape.nz > 1 ? STACK_PSF : PLANE_PSF;
    psf =
        Volumes.normalised(
            whole.crop(
                (whole.shape.nx - size.nx) / 2,
                (whole.shape.ny - size.ny) / 2,
                (whole.shape.nz - size.nz) / 2,
                size));
    truth = Phantom.CELLS.draw(shape, 1).map(value -> 3 + 400 * value);
    Volume blurred = truth.copy();
    Blur.of(new Domain(shape, psf, Boundary.PERIODIC, VOXEL), psf, new Workers(2)).apply(blurred);
    counts = Noise.poisson(blurred, 1);
  }

  static Options options(String words) {
    return Volumes.options(words).voxelSize(VOXEL[0], VOXEL[1], VOXEL[2]);
  }
}
