package limpid.internal.psf;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import limpid.LimpidException;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/**
 * Measures a PSF: the mean of an image's single, isolated beads, aligned to a fraction of a voxel.
 */
public final class BeadAverage {
  /** Distances in widths at half maximum. */
  private static final double ISOLATION = 3.5;

  private static final double LATERAL_REACH = 16;
  private static final double AXIAL_REACH = 8;

  /** A spot that is this much wider or brighter than the median one is several beads. */
  private static final double CLUMP_WIDTH = 1.25;

  private static final double CLUMP_BRIGHTNESS = 1.75;
  private static final int MOST_BEADS = 60;
  private static final int FEW_BEADS = 3;

  private final Psf psf = new Psf();
  private final BeadFinder finder;
  private final List<String> rejected = new ArrayList<>();
  private List<Spot> beads;

  /** Finds and averages the beads; {@code checkCancelled} runs between beads, and may throw. */
  public BeadAverage(Volume image, Runnable checkCancelled) {
    finder = new BeadFinder(image);
    beads = finder.spots;
    if (beads.isEmpty()) {
      throw new LimpidException(
          "No bead stands out of the background. Use an image of bright, sparse beads.");
    }
    select();
    Volume mean = average(checkCancelled);
    Volume light = new Background(mean).withoutNoise();
    if (!(light.statistics().getMax() > 0)) {
      throw new LimpidException("The beads are too faint for a PSF. Record them with more light.");
    }
    psf.finish(PsfBox.trim(light, Background.SPECKS));
    if (!rejected.isEmpty()) {
      psf.note("Left out these spots: " + String.join(", ", rejected) + ".");
    }
    if (beads.size() < FEW_BEADS) {
      psf.warn(
          "The PSF comes from only "
              + (beads.size() == 1 ? "one bead" : beads.size() + " beads")
              + ", so a flawed bead would go unnoticed. Record five or more.");
    }
  }

  /** Returns the PSF. */
  public Psf psf() {
    return psf;
  }

  /** Returns the number of spots in the image. */
  public int found() {
    return finder.spots.size();
  }

  /** Returns the number of beads in the average. */
  public int used() {
    return beads.size();
  }

  private void select() {
    double width = median(Spot::lateralWidth);
    float top = (float) finder.light.statistics().getMax();
    reject("saturated", bead -> isSaturated(bead, top));
    reject("cut by the border", this::isCut);
    reject("too close to another", bead -> clearance(bead) < ISOLATION * width);
    double widthX = median(bead -> bead.widths[0]);
    double widthY = median(bead -> bead.widths[1]);
    double height = median(finder::height);
    boolean canCompareHeights = beads.size() >= 5;
    reject(
        "too large for one bead",
        bead ->
            bead.widths[0] > CLUMP_WIDTH * widthX
                || bead.widths[1] > CLUMP_WIDTH * widthY
                || (canCompareHeights && finder.height(bead) > CLUMP_BRIGHTNESS * height));
    beads = beads.subList(0, Math.min(MOST_BEADS, beads.size()));
  }

  private void reject(String reason, Predicate<Spot> test) {
    List<Spot> kept = beads.stream().filter(test.negate()).collect(Collectors.toList());
    if (kept.size() < beads.size()) {
      rejected.add(beads.size() - kept.size() + " " + reason);
    }
    if (kept.isEmpty()) {
      throw new LimpidException(
          "No spot is a single, whole bead: "
              + String.join(", ", rejected)
              + ". Record sparse beads, below saturation and through their whole focus.");
    }
    beads = kept;
  }

  private boolean isSaturated(Spot bead, float top) {
    double[] peak = {bead.peak[0], bead.peak[1], bead.peak[2]};
    Volume core = Interpolation.around(finder.light, peak, new Shape(5, 5, 3));
    // Two voxels may tie by chance, and four on either side of a computed bead's centre.
    return core.map(value -> value == top ? 1 : 0).statistics().getSum() > 4;
  }

  private boolean isCut(Spot bead) {
    for (int axis = 0; axis < 3; axis++) {
      double room =
          Math.min(bead.centre[axis], finder.light.shape.size(axis) - 1 - bead.centre[axis]);
      if (room < (axis == 2 ? 1 : 1.5) * bead.widths[axis]) {
        return true;
      }
    }
    return false;
  }

  /**
   * A voxel averages the beads that have it in the image and nearer than other spots, or is NaN.
   */
  private Volume average(Runnable checkCancelled) {
    Shape size = Shape.of(axis -> 2 * radius(axis) + 1);
    Volume sum = new Volume(size);
    Volume weights = new Volume(size);
    for (Spot bead : beads) {
      checkCancelled.run();
      Volume box = Interpolation.around(finder.light, bead.centre, size);
      Volume owned = territory(bead, size);
      float height = (float) finder.height(bead);
      for (int z = 0; z < size.nz; z++) {
        if (isInside(2, bead.centre[2] + (z - size.nz / 2))) {
          for (int y = 0; y < size.ny; y++) {
            for (int x = 0; x < size.nx; x++) {
              sum.row(y, z)[x] += owned.get(x, y, 0) * box.get(x, y, z);
              weights.row(y, z)[x] += owned.get(x, y, 0) * height;
            }
          }
        }
      }
    }
    return Volume.of(size, (x, y, z) -> sum.get(x, y, z) / weights.get(x, y, z));
  }

  /** Reaches as far as the median bead has room on its more open side, and to its neighbour. */
  private int radius(int axis) {
    int last = finder.light.shape.size(axis) - 1;
    double room = median(bead -> Math.max(bead.centre[axis], last - bead.centre[axis]));
    double reach = (axis == 2 ? AXIAL_REACH : LATERAL_REACH) * median(bead -> bead.widths[axis]);
    return (int) Math.min(Math.min(room, reach), axis == 2 ? room : median(this::clearance));
  }

  private double clearance(Spot bead) {
    return finder.spots.stream()
        .filter(other -> other != bead)
        .mapToDouble(other -> distance(other, bead.centre[0], bead.centre[1]))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private Volume territory(Spot bead, Shape size) {
    List<Spot> rivals =
        finder.spots.stream()
            .filter(other -> distance(other, bead.centre[0], bead.centre[1]) < size.nx + size.ny)
            .collect(Collectors.toList());
    return Volume.of(
        new Shape(size.nx, size.ny, 1),
        (i, j, z) -> {
          double x = bead.centre[0] + (i - size.nx / 2);
          double y = bead.centre[1] + (j - size.ny / 2);
          double own = distance(bead, x, y);
          boolean nearest = rivals.stream().allMatch(other -> distance(other, x, y) >= own);
          return nearest && isInside(0, x) && isInside(1, y) ? 1 : 0;
        });
  }

  private boolean isInside(int axis, double position) {
    return position >= 0 && position <= finder.light.shape.size(axis) - 1;
  }

  /** Returns the lower median, so that of two spots the smaller is the bead. */
  private double median(ToDoubleFunction<Spot> figure) {
    return Background.quantile(beads.stream().mapToDouble(figure), 0.499);
  }

  private static double distance(Spot spot, double x, double y) {
    double dx = spot.centre[0] - x;
    double dy = spot.centre[1] - y;
    return Math.sqrt(dx * dx + dy * dy);
  }
}
