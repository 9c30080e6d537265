package limpid.internal.estimator;

import static limpid.internal.operator.Haze.FWHM_IN_SIGMAS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import limpid.internal.grid.Mirror;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Haze;
import limpid.internal.operator.Smoothing;
import limpid.internal.psf.PsfBox;

/**
 * Judges each spot of an image, by its own neighbourhood, for how much of it is points. A point is
 * as narrow as the PSF, and so is a close pair, across its axis. A body is wider in every
 * direction, and a filament crosses the ring around it. Each test is a {@link Ramp}.
 */
public final class PointFinder {
  /** The ring's radius in widths of the PSF: where the light of a close pair has ended. */
  static final double RING_WIDTHS = 1.6;

  private static final int RING_PIXELS = 16;

  /** The smoothing over the PSF's own sigma. More hides a body's width; less shows the noise. */
  private static final double SMOOTHING = 0.7;

  /** A spot's fall is read this many widths from its peak, where noise matters least. */
  private static final double STEP_WIDTHS = 0.65;

  /** Noise does not reach this many standard deviations, so fainter spots are not points. */
  private static final double FAINTEST = 4.5;

  /** From this many on they are wholly. Less makes the peak grow too steeply with the light. */
  private static final double CLEAREST = 13;

  /** A ring is calm, and a voxel the top, within this share of the height. More takes texture. */
  private static final double LEVEL = 0.05;

  /** The log of a point's width scatters by this over its significance. More takes bodies. */
  private static final double NOISE_SCATTER = 0.3;

  /** And by this with its place among the pixels. */
  private static final double LEAST_SCATTER = 0.015;

  /** Noise makes a round spot look elongated, and so narrower, by this over its significance. */
  private static final double NOISE_ELONGATION = 1.5;

  /** A spot whose curvatures differ from their mean by this share is a pair, and no round body. */
  private static final double PAIR_ELONGATION = 0.3;

  /** Texture has many spots with a smaller share. Fitting them takes time, and changes nothing. */
  private static final double LEAST_SHARE = 0.04;

  /** One voxel at the top of a spot. */
  public static final class Point {
    private final int[] place;

    /** The share of its light that is points. */
    public final double share;

    /** Its height over the noise. */
    public final double significance;

    /** The logarithm of its least width over the PSF's. */
    public final double widening;

    /** The same for its length along z; 0 in a plane. */
    public final double lengthening;

    /** How far it could as well be a small, round body, from 0 to 1. */
    final double doubt;

    Point(
        int[] place,
        double share,
        double doubt,
        double significance,
        double widening,
        double lengthening) {
      this.place = place;
      this.share = share;
      this.doubt = doubt;
      this.significance = significance;
      this.widening = widening;
      this.lengthening = lengthening;
    }

    public int place(int axis) {
      return place[axis];
    }
  }

  private final Smoothing smoothing;
  private final Workers workers;
  private final int step;
  private final int stepZ;
  private final int[][] ring = new int[RING_PIXELS][2];

  /** The variance of a smoothed voxel, for each photon. */
  private final double variance;

  private final double[] psfCurvatures;

  /** Takes the noise over that of independent photons. */
  public PointFinder(Volume psf, double noise, Workers workers) {
    this.workers = workers;
    double width = Haze.width(psf);
    double length = psf.shape.nz > 1 ? Haze.length(psf) : 0;
    double sigma = SMOOTHING * Math.max(2, width) / FWHM_IN_SIGMAS;
    double sigmaZ = SMOOTHING * length / FWHM_IN_SIGMAS;
    smoothing = Smoothing.gaussian(new double[] {sigma, sigma, sigmaZ}, workers);
    step = (int) Math.max(1, Math.round(STEP_WIDTHS * width));
    stepZ = (int) Math.round(STEP_WIDTHS * length);
    double radius = RING_WIDTHS * Math.max(2, width);
    for (int i = 0; i < RING_PIXELS; i++) {
      ring[i][0] = (int) Math.rint(radius * StrictMath.cos(2 * Math.PI * i / RING_PIXELS));
      ring[i][1] = (int) Math.rint(radius * StrictMath.sin(2 * Math.PI * i / RING_PIXELS));
    }
    int centre = 2 * (int) radius;
    int middle = (int) Math.ceil(3 * sigmaZ) + stepZ;
    Shape box = new Shape(2 * centre + 1, 2 * centre + 1, 2 * middle + 1);
    Volume impulse = new Volume(box);
    impulse.set(centre, centre, middle, 1);
    variance = noise * noise * Haze.energy(smoothed(impulse));
    Volume point = smoothed(PsfBox.resize(psf, box));
    psfCurvatures = curvatures(point, centre, centre, middle, 0);
  }

  private Volume smoothed(Volume image) {
    smoothing.apply(image, new Volume(image.shape, workers));
    return image;
  }

  /**
   * Returns the spots that stand above the noise, of which most may have no share of points. It
   * overwrites the photons. A spot that the frame's edge cuts shows no width.
   */
  public List<Point> find(Volume counts) {
    Volume smooth = smoothed(counts);
    Shape shape = smooth.shape;
    List<List<Point>> rows =
        new ArrayList<>(Collections.nCopies(shape.rows(), Collections.emptyList()));
    int edge = 2 * step;
    workers.forEach(
        shape.rows(),
        (r, worker) -> {
          int y = r % shape.ny;
          List<Point> inRow = new ArrayList<>();
          for (int x = edge; y >= edge && y < shape.ny - edge && x < shape.nx - edge; x++) {
            float peak = smooth.rows[r][x];
            if (peak > Math.max(smooth.rows[r][x - step], smooth.rows[r][x + step])
                && peak > Math.max(smooth.rows[r - step][x], smooth.rows[r + step][x])) {
              judge(smooth, x, y, r / shape.ny, inRow);
            }
          }
          rows.set(r, inRow);
        });
    return rows.stream().flatMap(List::stream).collect(Collectors.toCollection(ArrayList::new));
  }

  private void judge(Volume smooth, int x, int y, int z, List<Point> points) {
    float peak = smooth.get(x, y, z);
    double level = level(smooth, x, y, z);
    double height = peak - level;
    double significance = height / Math.sqrt(variance * peak);
    if (!(significance > FAINTEST)) {
      return;
    }
    double top = peak;
    for (int i = 0; i < 27; i++) {
      top = Math.max(top, at(smooth, x + i % 3 - 1, y + i / 3 % 3 - 1, z + i / 9 - 1));
    }
    double squares = 0;
    for (int[] offset : ring) {
      double deviation = at(smooth, x + offset[0], y + offset[1], z) - level;
      squares += deviation * deviation;
    }
    double unrest = Math.sqrt(squares / RING_PIXELS) / height - 1 / significance;
    double calm = Ramp.of((top - peak) / height, LEVEL, 0) * Ramp.of(unrest, 2 * LEVEL, LEVEL);
    if (calm > 0) {
      points.add(measured(smooth, new int[] {x, y, z}, significance, calm));
    } else if (top == peak) {
      points.add(new Point(new int[] {x, y, z}, 0, 0, significance, 0, 0));
    }
  }

  /** Takes the share that the spot's surroundings leave it. */
  private Point measured(Volume smooth, int[] place, double significance, double calm) {
    double[] curvatures =
        curvatures(
            smooth,
            place[0],
            place[1],
            place[2],
            NOISE_ELONGATION * psfCurvatures[0] / significance);
    double widening = StrictMath.log(psfCurvatures[0] / curvatures[0]) / 2;
    double scatter = LEAST_SCATTER + NOISE_SCATTER / significance;
    double share =
        Ramp.of(cube(significance), cube(FAINTEST), cube(CLEAREST))
            * calm
            * Ramp.of(widening, 2 * scatter, scatter);
    share *= Ramp.of(share, LEAST_SHARE, 2 * LEAST_SHARE);
    double lengthening = StrictMath.log(psfCurvatures[1] / curvatures[1]) / 2;
    double roundness =
        Ramp.of(curvatures[2] / psfCurvatures[0], PAIR_ELONGATION, PAIR_ELONGATION / 2);
    double doubt = roundness * Math.min(1, CLEAREST / significance);
    return new Point(place, share, doubt, significance, widening, lengthening);
  }

  /** A faint spot's peak is low, so a share that sets in faster would make it leap. */
  private static double cube(double significance) {
    return significance * significance * significance;
  }

  /** Returns the mean on the ring around a voxel. */
  double level(Volume image, int x, int y, int z) {
    double sum = 0;
    for (int[] offset : ring) {
      sum += at(image, x + offset[0], y + offset[1], z);
    }
    return sum / RING_PIXELS;
  }

  /**
   * Returns the greatest curvature of a spot's logarithm in its plane, that along z, and the
   * greatest less the mean.
   *
   * @param chance how far noise alone puts the greatest above the mean
   */
  private double[] curvatures(Volume image, int x, int y, int z, double chance) {
    double level = level(image, x, y, z);
    double height = image.get(x, y, z) - level;
    double[] falls = new double[9];
    Arrays.setAll(
        falls,
        i -> fall(at(image, x + (i % 3 - 1) * step, y + (i / 3 - 1) * step, z) - level, height));
    double xx = falls[3] + falls[5];
    double yy = falls[1] + falls[7];
    double xy = (falls[0] + falls[8] - falls[2] - falls[6]) / 4;
    double zz =
        fall(at(image, x, y, z - stepZ) - level, height)
            + fall(at(image, x, y, z + stepZ) - level, height);
    double elongation = (xx - yy) * (xx - yy) / 4 + xy * xy;
    double greatest = (xx + yy) / 2 + Math.sqrt(Math.max(0, elongation - chance * chance));
    return new double[] {
      Math.max(Rows.TINY, greatest), Math.max(Rows.TINY, zz), Math.sqrt(elongation)
    };
  }

  private static double fall(double value, double height) {
    return -StrictMath.log(Math.max(LEVEL / 2, value / height));
  }

  private static float at(Volume image, int x, int y, int z) {
    Shape shape = image.shape;
    return image.get(
        Mirror.index(x, shape.nx), Mirror.index(y, shape.ny), Mirror.index(z, shape.nz));
  }
}
