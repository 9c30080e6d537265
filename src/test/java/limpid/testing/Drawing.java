package limpid.testing;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import limpid.Boundary;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;
import limpid.internal.operator.Domain;
import limpid.internal.operator.Smoothing;
import limpid.internal.simulation.Noise;
import limpid.internal.simulation.Phantom;

/** Seeded specimens of several kinds, with a peak of 1. A slice is 2.5 pixels thick. */
public enum Drawing {
  CELLS,
  THREADS,
  PUNCTA,
  SHELLS,
  NUCLEI,
  TISSUE;

  private static final double Z_STEP = 2.5;

  /** Draws the specimen. */
  public Volume draw(Shape shape, long seed) {
    Random random = new Random(seed);
    Volume drawn =
        this == CELLS
            ? Phantom.CELLS.draw(shape, seed)
            : this == TISSUE ? tissue(shape, seed) : new Volume(shape);
    int area = (int) (shape.nx * shape.ny * Math.sqrt(shape.nz));
    for (int i = 0; this == THREADS && i < area / 1500; i++) {
      thread(drawn, random);
    }
    for (int i = 0; this == PUNCTA && i < area / 250; i++) {
      double sigma = 0.7 + 0.8 * random.nextDouble();
      ball(drawn, place(shape, random), 4 * sigma, 0.3 + random.nextDouble(), r -> bell(r / sigma));
    }
    for (int i = 0; this == SHELLS && i < area / 2500; i++) {
      double radius = 4 + 12 * random.nextDouble();
      ball(
          drawn,
          place(shape, random),
          radius + 4,
          0.3 + random.nextDouble(),
          r -> bell(r - radius));
    }
    for (int i = 0; this == NUCLEI && i < area / 6000; i++) {
      double radius = 12 + 12 * random.nextDouble();
      ball(
          drawn,
          place(shape, random),
          radius + 4,
          0.5 + random.nextDouble(),
          r -> 1 / (1 + Math.exp(2 * (r - radius))));
    }
    Volume mottle = this == NUCLEI ? grain(shape, 1.5, seed) : new Volume(shape);
    Volume whole =
        Volume.of(shape, (x, y, z) -> drawn.get(x, y, z) * Math.exp(0.25 * mottle.get(x, y, z)));
    double peak = whole.statistics().getMax();
    return whole.map(value -> 0.01 + 0.99 * value / peak);
  }

  /** Smooth, uneven light, crossed by the thin walls where a second field passes 0. */
  private static Volume tissue(Shape shape, long seed) {
    Volume body = grain(shape, 3, seed);
    Volume walls = grain(shape, 7, seed + 1);
    return Volume.of(
        shape,
        (x, y, z) -> Math.exp(0.5 * body.get(x, y, z)) * (0.4 + bell(8 * walls.get(x, y, z))));
  }

  /** Returns smoothed noise of variance 1. */
  public static Volume grain(Shape shape, double sigma, long seed) {
    Volume grain = Noise.gaussian(new Volume(shape), 1, seed);
    Domain domain = new Domain(shape, null, Boundary.MIRROR, new double[] {1, 1, Z_STEP});
    Smoothing.gaussian(domain, sigma, new Workers(1)).apply(grain, new Volume(shape));
    double deviation = Math.sqrt(Volumes.dot(grain, grain) / shape.voxels());
    return grain.map(value -> value / deviation);
  }

  private static void thread(Volume volume, Random random) {
    double[] at = place(volume.shape, random);
    double heading = 2 * Math.PI * random.nextDouble();
    double climb = volume.shape.nz > 1 ? 0.15 * random.nextGaussian() : 0;
    double light = 0.3 + random.nextDouble();
    double bend = 0;
    for (int step = 0; step < 200; step++) {
      ball(volume, at, 3, light, r -> bell(r / 0.8));
      bend = 0.95 * bend + 0.005 * random.nextGaussian();
      heading += bend;
      at[0] += 0.5 * Math.cos(heading);
      at[1] += 0.5 * Math.sin(heading);
      at[2] += 0.5 * climb;
    }
  }

  private static double[] place(Shape shape, Random random) {
    return new double[] {
      shape.nx * random.nextDouble(),
      shape.ny * random.nextDouble(),
      Z_STEP * (shape.nz - 1) * random.nextDouble()
    };
  }

  private static void ball(
      Volume volume, double[] at, double reach, double light, DoubleUnaryOperator profile) {
    Shape shape = volume.shape;
    for (int z = (int) Math.max(0, (at[2] - reach) / Z_STEP);
        z < Math.min(shape.nz, (at[2] + reach) / Z_STEP);
        z++) {
      for (int y = (int) Math.max(0, at[1] - reach); y < Math.min(shape.ny, at[1] + reach); y++) {
        for (int x = (int) Math.max(0, at[0] - reach); x < Math.min(shape.nx, at[0] + reach); x++) {
          double distance = Math.hypot(Math.hypot(x - at[0], y - at[1]), z * Z_STEP - at[2]);
          volume.row(y, z)[x] += (float) (light * profile.applyAsDouble(distance));
        }
      }
    }
  }

  private static double bell(double t) {
    return Math.exp(-t * t / 2);
  }
}
