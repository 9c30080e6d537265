package limpid.internal.psf;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/** Finds the bright spots of a bead image, brightest first. */
final class BeadFinder {
  private static final int MOST_SPOTS = 400;
  private static final int SAMPLES = 200_000;
  private static final double LEAST_SIGMAS = 10;
  private static final double LEAST_OF_BRIGHTEST = 0.02;

  /** Rings reach this many widths. Near the bead they have up to that share of its height. */
  private static final double RING_REACH = 8;

  private static final double RING_SHARE = 0.25;

  /** The image less its background, with zero for what is not finite. */
  final Volume light;

  final List<Spot> spots = new ArrayList<>();
  private final Volume smooth;

  BeadFinder(Volume image) {
    double background = Background.quantile(sample(image), 0.5);
    light = image.map(value -> Double.isFinite(value) ? value - background : 0);
    smooth = Interpolation.smoothed(light, 2);
    double level = Background.quantile(sample(smooth), 0.5);
    double noise = Background.quantile(sample(smooth), 0.84) - level;
    double top = smooth.statistics().getMax();
    for (int[] at : maxima(level + Math.max(LEAST_SIGMAS * noise, LEAST_OF_BRIGHTEST * top))) {
      if (spots.size() < MOST_SPOTS && !isHot(at) && spots.stream().noneMatch(s -> owns(s, at))) {
        spots.add(new Spot(light, at));
      }
    }
  }

  /** Returns a spot's peak, less affected by noise than one voxel. */
  double height(Spot spot) {
    return value(spot.peak);
  }

  private List<int[]> maxima(double threshold) {
    List<int[]> maxima = new ArrayList<>();
    Shape shape = smooth.shape;
    for (int r = 0; r < smooth.rows.length; r++) {
      for (int x = 0; x < shape.nx; x++) {
        if (smooth.rows[r][x] > threshold && isMaximum(x, r % shape.ny, r / shape.ny)) {
          maxima.add(new int[] {x, r % shape.ny, r / shape.ny});
        }
      }
    }
    maxima.sort(Comparator.comparingDouble(at -> -value(at)));
    return maxima;
  }

  private boolean isMaximum(int x, int y, int z) {
    for (int i = 0; i < 27; i++) {
      if (near(smooth, x + i % 3 - 1, y + i / 3 % 3 - 1, z + i / 9 - 1) > smooth.get(x, y, z)) {
        return false;
      }
    }
    return true;
  }

  private boolean isHot(int[] at) {
    double sides = 0;
    for (int side = -1; side <= 1; side += 2) {
      sides += near(light, at[0] + side, at[1], at[2]) + near(light, at[0], at[1] + side, at[2]);
    }
    return sides / 4 < 0.08 * light.get(at[0], at[1], at[2]);
  }

  /** A lower maximum belongs to a bead if it is a faint ring, or if no valley parts them. */
  private boolean owns(Spot bead, int[] at) {
    double distance = Math.hypot(at[0] - bead.peak[0], at[1] - bead.peak[1]) / bead.lateralWidth();
    if (distance > RING_REACH) {
      return false;
    }
    if (value(at) < RING_SHARE * height(bead) * Math.min(1, 2 / (distance * distance))
        || distance < 0.5) {
      return true;
    }
    int steps = 20;
    for (int i = 1; i < steps; i++) {
      int[] between = new int[3];
      for (int axis = 0; axis < 3; axis++) {
        between[axis] = at[axis] + Math.round((bead.peak[axis] - at[axis]) * i / (float) steps);
      }
      if (value(between) < 0.8 * value(at)) {
        return false;
      }
    }
    return value(at) < 0.5 * height(bead) || distance < 1;
  }

  private double value(int[] at) {
    return smooth.get(at[0], at[1], at[2]);
  }

  private static float near(Volume volume, int x, int y, int z) {
    Shape shape = volume.shape;
    return volume.get(
        Math.max(0, Math.min(shape.nx - 1, x)),
        Math.max(0, Math.min(shape.ny - 1, y)),
        Math.max(0, Math.min(shape.nz - 1, z)));
  }

  private static DoubleStream sample(Volume volume) {
    DoubleStream.Builder values = DoubleStream.builder();
    int nx = volume.shape.nx;
    long step = volume.shape.voxels() / SAMPLES | 1;
    for (long i = 0; i < volume.shape.voxels(); i += step) {
      values.add(volume.rows[(int) (i / nx)][(int) (i % nx)]);
    }
    return values.build().filter(Double::isFinite);
  }
}
