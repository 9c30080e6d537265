package limpid.internal.psf;

import java.util.Arrays;
import limpid.LimpidException;
import limpid.Microscope;
import limpid.PsfModel;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import org.apache.commons.math3.special.Erf;

/**
 * Computes a PSF from the optics. Each value is the light on a whole pixel, in the plane of its z.
 * The PSF is as large as its light needs, within limits that keep a restoration fast.
 */
public final class PsfGenerator {
  private static final double WIDTH_PER_SIGMA = 2.3548200450309493;

  /** The share of the light that trimming may take along each axis. */
  private static final double TRIMMED = 5e-3;

  private static final double TRIMMED_OF_GAUSSIAN = 1e-5;

  /** In widths of the PSF: the Airy pattern has 98% of its light within 10. */
  private static final double FOCAL_REACH = 10;

  private static final double CONE_REACH = 40;
  private static final double AXIAL_REACH = 20;

  /** A widefield PSF's cone has no end: it fades out towards these radii, in voxels. */
  private static final int USUAL_RADIUS = 48;

  private static final int USUAL_PLANES = 24;
  private static final long MOST_VOXELS = 1 << 26;

  private final Optics optics;
  private final double[] voxel;
  private final Diffraction diffraction;
  private final boolean isStack;

  private PsfGenerator(Optics optics, double[] voxel, boolean isStack) {
    this.optics = optics;
    this.voxel = voxel;
    this.isStack = isStack;
    checkVoxel();
    diffraction = new Diffraction(optics);
  }

  /** Returns the PSF for an image: 2D for one plane. The voxel size is in micrometres. */
  public static Psf forImage(Optics optics, double[] voxel, Shape image) {
    PsfGenerator generator = new PsfGenerator(optics, voxel, image.nz > 1);
    int[] reach = generator.radii();
    // Light that travels farther than the stack is deep lands on none of its planes.
    Volume psf =
        generator.compute(new int[] {reach[0], reach[1], Math.min(reach[2], image.nz - 1)});
    if (optics.model == PsfModel.GAUSSIAN) {
      return generator.describe().finish(PsfBox.trim(psf, TRIMMED_OF_GAUSSIAN));
    }
    boolean hasCone = image.nz > 1 && optics.microscope == Microscope.WIDEFIELD;
    return generator
        .describe()
        .finish(hasCone ? generator.faded(psf, reach) : PsfBox.trim(psf, TRIMMED));
  }

  /** Returns the PSF in a given size, with its peak at {@code size / 2}. */
  public static Psf ofSize(Optics optics, double[] voxel, Shape size) {
    PsfGenerator generator = new PsfGenerator(optics, voxel, size.nz > 1);
    Volume odd = generator.compute(new int[] {size.nx / 2, size.ny / 2, size.nz / 2});
    return generator.describe().finish(odd.crop(0, 0, 0, size));
  }

  private void checkVoxel() {
    for (int axis = 0; axis < (isStack ? 3 : 2); axis++) {
      double width = axis == 2 ? optics.axialWidth() : optics.airyWidth();
      if (!(voxel[axis] > width / 200 && voxel[axis] < width * 100)) {
        throw new LimpidException(
            Psf.text(
                    "A voxel size of %.4g um does not fit optics that resolve %.2g um.",
                    voxel[axis], width)
                + " Check the image's calibration, or give '"
                + (axis == 2 ? "z_step" : "pixel_size")
                + "' in um.");
      }
    }
  }

  private int[] radii() {
    double width = optics.airyWidth();
    boolean hasCone = isStack && optics.model != PsfModel.GAUSSIAN;
    int[] radii = new int[3];
    for (int axis = 0; axis < 2; axis++) {
      double wanted = (hasCone ? CONE_REACH : FOCAL_REACH) * width / voxel[axis];
      radii[axis] =
          (int) Math.ceil(Math.min(wanted, Math.max(USUAL_RADIUS, 5 * width / voxel[axis])));
    }
    if (isStack) {
      double planes = axialWidth();
      radii[2] = (int) Math.min(AXIAL_REACH * planes, Math.max(USUAL_PLANES, 5 * planes));
    }
    return radii;
  }

  /** A cone that ends abruptly makes a restoration pile light into the planes it just reaches. */
  private Volume faded(Volume psf, int[] reach) {
    double[][] factors = new double[3][];
    for (int axis = 0; axis < 3; axis++) {
      int origin = psf.shape.size(axis) / 2;
      double end = reach[axis] + 1;
      double start =
          axis < 2 ? 0.6 * end : Math.min(end / 2, Math.max(0.3 * end, 2.5 * axialWidth()));
      factors[axis] = new double[psf.shape.size(axis)];
      Arrays.setAll(factors[axis], i -> fade((Math.abs(i - origin) - start) / (end - start)));
    }
    return Volume.of(
        psf.shape, (x, y, z) -> psf.get(x, y, z) * factors[0][x] * factors[1][y] * factors[2][z]);
  }

  private static double fade(double progress) {
    return Math.pow(Math.cos(Math.PI / 2 * Math.max(0, progress)), 2);
  }

  /** Returns the width along z in planes, with any aberration. */
  private double axialWidth() {
    return Math.max(optics.axialWidth(), diffraction.axialWidth()) / voxel[2];
  }

  private Volume compute(int[] radii) {
    Shape shape = Shape.of(axis -> 2 * radii[axis] + 1);
    if (shape.voxels() > MOST_VOXELS) {
      throw new LimpidException(
          "The PSF would have "
              + shape
              + " voxels, which is too many. Check the voxel size, or bin the image.");
    }
    return optics.model == PsfModel.GAUSSIAN ? gaussian(shape, radii) : diffracted(shape, radii);
  }

  private Volume gaussian(Shape shape, int[] radii) {
    double lateral = diffraction.lateralWidth() / WIDTH_PER_SIGMA;
    double[][] factors = new double[3][];
    for (int axis = 0; axis < 2; axis++) {
      double scale = voxel[axis] / (lateral * Math.sqrt(2));
      int radius = radii[axis];
      factors[axis] = new double[shape.size(axis)];
      Arrays.setAll(
          factors[axis],
          i -> Erf.erf((Math.abs(i - radius) - 0.5) * scale, (Math.abs(i - radius) + 0.5) * scale));
    }
    double step = isStack ? voxel[2] * WIDTH_PER_SIGMA / diffraction.axialWidth() : 0;
    factors[2] = new double[shape.nz];
    Arrays.setAll(factors[2], i -> Math.exp(-Math.pow((i - radii[2]) * step, 2) / 2));
    return Volume.of(shape, (x, y, z) -> factors[0][x] * factors[1][y] * factors[2][z]);
  }

  private Volume diffracted(Shape shape, int[] radii) {
    double[] heights = new double[shape.nz];
    Arrays.setAll(heights, z -> isStack ? (z - radii[2]) * voxel[2] : 0);
    double corner = Math.hypot((radii[0] + 0.5) * voxel[0], (radii[1] + 0.5) * voxel[1]);
    double[][] profiles =
        diffraction.profiles(heights, Math.min(corner, 4 * CONE_REACH * optics.airyWidth()));
    double peak = profiles[radii[2]][0];
    Volume psf = new Volume(shape);
    for (int y = 0; y <= radii[1]; y++) {
      for (int x = 0; x <= radii[0]; x++) {
        double[] distances = distancesWithin(x, y);
        for (int z = 0; z < shape.nz; z++) {
          double sum = 0;
          for (double distance : distances) {
            sum += Interpolation.linear(profiles[z], distance);
          }
          for (float[] row : new float[][] {psf.row(radii[1] - y, z), psf.row(radii[1] + y, z)}) {
            row[radii[0] - x] = (float) (sum / peak);
            row[radii[0] + x] = (float) (sum / peak);
          }
        }
      }
    }
    return psf;
  }

  /** Returns how far some points, spread over a pixel, are from the axis, in profile samples. */
  private double[] distancesWithin(int x, int y) {
    int n = (int) Math.ceil(2 + 8 * Math.max(voxel[0], voxel[1]) / optics.airyWidth());
    double[] distances = new double[n * n];
    for (int j = 0; j < n; j++) {
      for (int i = 0; i < n; i++) {
        double dx = (x - 0.5 + (i + 0.5) / n) * voxel[0];
        double dy = (y - 0.5 + (j + 0.5) / n) * voxel[1];
        distances[j * n + i] = Math.sqrt(dx * dx + dy * dy) / diffraction.step;
      }
    }
    return distances;
  }

  private Psf describe() {
    Psf psf = new Psf();
    optics.notes.forEach(psf::note);
    optics.warnings.forEach(psf::warn);
    if (optics.guessedImmersion != null && (isStack || optics.depth > 0)) {
      psf.warn(optics.guessedImmersion);
    }
    warnIfCoarse(psf, "pixel size", Math.max(voxel[0], voxel[1]), optics.nyquist(0));
    if (isStack) {
      warnIfCoarse(psf, "z step", voxel[2], optics.nyquist(2));
    }
    return psf;
  }

  private static void warnIfCoarse(Psf psf, String name, double size, double nyquist) {
    if (size > 1.01 * nyquist) {
      psf.warn(
          "The "
              + name
              + Psf.text(
                  " of %.3g um is coarser than the Nyquist limit of these optics, %.3g um,"
                      + " so the finest detail was not recorded and cannot be restored.",
                  size, nyquist));
    }
  }
}
