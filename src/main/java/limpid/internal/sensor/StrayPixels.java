package limpid.internal.sensor;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import limpid.internal.grid.Volume;

/**
 * Pixels that stand off their neighbours by themselves, as warm and noisy ones do. Each pixel is
 * noise, a stray, or part of a small spot, which also moves its neighbours. The three shares are
 * fitted to a sample by expectation maximisation, for bright and for dark pixels apart. A pixel is
 * then drawn to its neighbours by the probability that it is a stray.
 */
public final class StrayPixels {
  /** How far beyond a part of a plane its repair looks. */
  public static final int REACH = Neighbours.REACH;

  /** In standard deviations: less is left alone, and more counts as evidence. */
  private static final double LEAST = 2;

  private static final double FAR = 4;

  /** Noise puts 3e-5 of all pixels that far out; this allows for an imperfect scale. */
  private static final double FAR_BY_CHANCE = 8e-5;

  /** The sides of the sharpest spot of light over its peak. Less spares more warm pixels. */
  private static final double SHARPEST_SPOT = 0.15;

  /** Under this, a pixel keeps its exact value, by which saturation and writing are known. */
  private static final double LEAST_CHANCE = 0.02;

  private static final int ROUNDS = 60;

  private final Scatter scatter;

  /** For dark and for bright pixels: the shares of strays, and of spots. */
  private final double[] strays = new double[2];

  private final double[] spots = new double[2];

  /** How many of them stand far off. */
  private final double[] far = new double[2];

  private long pixels;
  private double confidence;

  private StrayPixels(List<Volume> planes) {
    scatter = new Scatter(planes);
    List<Outlier> outliers = new ArrayList<>();
    for (Volume plane : planes) {
      pixels += forEachOutlier(plane, outliers::add);
    }
    for (int side = 0; side < 2 && pixels > 0; side++) {
      int its = side;
      fit(side, outliers.stream().filter(it -> it.side == its).collect(Collectors.toList()));
    }
    outliers.forEach(it -> far[it.side] += it.isFar ? it.chanceOfStray() : 0);
  }

  /**
   * Looks at single exposures. Noisy pixels stray both ways, and only that shows that the camera
   * has any: bright ones alone may be single photons or molecules.
   */
  public static StrayPixels inExposures(List<Volume> planes) {
    StrayPixels found = new StrayPixels(planes);
    found.trust(Math.min(found.far[0], found.far[1]));
    return found;
  }

  /**
   * Looks at the median of a series. Strays show that the camera has any where they are in the
   * medians of both halves, as no single photon is.
   */
  static StrayPixels inSeries(Supplier<Volume> median, Volume early, Supplier<Volume> late) {
    StrayPixels inEarly = new StrayPixels(Collections.singletonList(early));
    BitSet both = inEarly.likely(early);
    inEarly.trust(both.cardinality());
    if (!inEarly.arePresent()) {
      return inEarly;
    }
    StrayPixels found = new StrayPixels(Collections.singletonList(median.get()));
    Volume later = late.get();
    BitSet ofLate = new StrayPixels(Collections.singletonList(later)).likely(later);
    double chance = (double) both.cardinality() * ofLate.cardinality() / (found.pixels + 1);
    both.and(ofLate);
    found.trust(both.cardinality() - 3 * chance);
    return found;
  }

  /**
   * Tells whether a plane rests on its lowest value, as a scanner's counts do and no camera's
   * pixels.
   */
  public static boolean areCounts(Volume plane) {
    Volume recorded = plane.map(value -> value == 0 ? Double.NaN : value);
    return PlaneFilters.shareAtFloor(recorded) > 0.02;
  }

  private BitSet likely(Volume plane) {
    BitSet likely = new BitSet();
    forEachOutlier(
        plane,
        it -> likely.set(2 * (it.y * plane.shape.nx + it.x) + it.side, it.chanceOfStray() > 0.5));
    return likely;
  }

  private void trust(double evidence) {
    confidence = Math.max(0, Math.min(1, 2 * (evidence / (3 + FAR_BY_CHANCE * pixels) - 1)));
  }

  private void fit(int side, List<Outlier> outliers) {
    strays[side] = 0.002;
    spots[side] = 0.002;
    for (int round = 0; round < ROUNDS; round++) {
      double ofStrays = 0;
      double ofSpots = 0;

      for (Outlier outlier : outliers) {
        ofStrays += outlier.chanceOfStray();
        ofSpots += outlier.spot * spots[side] / outlier.total();
      }
      // Of the heavy-tailed distribution, this share lies beyond LEAST.
      strays[side] = (ofStrays + 0.01) / (0.63 * pixels);
      spots[side] = (ofSpots + 0.01) / (0.63 * pixels);
    }
  }

  /** Tells whether the sample showed any. */
  public boolean arePresent() {
    return confidence > 0;
  }

  /** Returns a copy of a plane without them. */
  public Volume removeFrom(Volume plane) {
    Volume repaired = plane.copy();
    forEachOutlier(
        plane,
        it -> {
          double chance = confidence * it.chanceOfStray();
          repaired.rows[it.y][it.x] -= chance < LEAST_CHANCE ? 0 : (float) (chance * it.residual);
        });
    return repaired;
  }

  /** Returns how many pixels could be judged. */
  private long forEachOutlier(Volume plane, Consumer<Outlier> action) {
    Neighbours around = new Neighbours(plane);
    long judged = 0;
    for (int y = 0; y < plane.shape.ny; y++) {
      for (int x = 0; x < plane.shape.nx; x++) {
        double noise = around.moveTo(x, y) ? scatter.varianceAt(around.mean) : 0;
        if (noise > 0) {
          judged++;
          double residual = plane.rows[y][x] - around.mean;
          // On an edge or in texture, the neighbours predict less.
          double variance = noise + Math.max(0, around.variance - 2 * noise);
          if (residual * residual > LEAST * LEAST * variance) {
            action.accept(new Outlier(x, y, residual, variance, around));
          }
        }
      }
    }
    return judged;
  }

  /** A pixel with its likelihoods as noise and as a spot, over that as a stray. */
  private final class Outlier {
    final int x;
    final int y;
    final int side;
    final double residual;
    final double height;
    final double noise;
    final double spot;

    /** A dark one must lie under all its neighbours, which photons beside it do not explain. */
    final boolean isFar;

    Outlier(int x, int y, double residual, double variance, Neighbours around) {
      this.x = x;
      this.y = y;
      this.residual = residual;
      side = residual > 0 ? 1 : 0;
      height = Math.abs(residual) / Math.sqrt(variance);
      isFar = height > FAR && (side == 1 || around.lowest - around.mean > residual / 2);
      // Strays follow half a Cauchy distribution of scale 3.
      double heavy = 2 / (3 * Math.PI * (1 + height * height / 9));
      noise = Math.exp(-height * height / 2) / Math.sqrt(2 * Math.PI) / heavy;
      // At the level of a spot, the scatter is mostly that of spots.
      double ofNoise = Math.max(scatter.varianceAt(around.lowest), variance / 100);
      double error = Math.sqrt(ofNoise * Neighbours.RISE_VARIANCE / Neighbours.RESIDUAL_VARIANCE);
      double seen = Math.signum(residual) * around.rise / error;
      double least = SHARPEST_SPOT * Math.abs(residual) / error;
      // A spot may be of any greater width.
      double sum = 0;
      for (double expected = least; expected < 6 * least; expected *= 1.5) {
        sum += Math.exp(Math.min(200, expected * (seen - expected / 2))) / 5;
      }
      spot = sum;
    }

    double total() {
      return noise + strays[side] + spot * spots[side];
    }

    double chanceOfStray() {
      return strays[side] / total();
    }
  }
}
