package limpid.internal.tiling;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.function.IntUnaryOperator;
import limpid.Options;
import limpid.Progress;
import limpid.internal.finding.Findings;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.model.Model;
import limpid.internal.model.Restoration;
import limpid.internal.option.Settings;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * Chooses a model's parameters once for one or more volumes: from the whole of one that fits the
 * memory, and otherwise from crops, dark and bright, side by side with unobserved voxels between.
 */
public final class SharedChoice {
  private static final int MOST_CROPS = 16;
  private static final int ENOUGH_CROPS = 4;
  private static final long MOST_VOXELS = 1 << 22;
  private static final int PLANE_SIDE = 256;
  private static final Shape STACK_CROP = new Shape(96, 96, 64);

  /** Where the user sets the tiles, the sample takes no more than one of them, or this. */
  private static final long SAME_ON_ANY_HEAP = 400L << 20;

  /** Of a huge image, so many crops are looked at, so that its choice does not read it all. */
  private static final int MOST_SURVEYED = 1 << 10;

  private static final int FAIR_SIDE = 48;
  private static final long FAIR_VOXELS = 1 << 15;
  private static final String SCANT =
      "Memory held only a small sample of the image, so the lambda chosen from it may be off."
          + " Give Java more memory, or give 'lambda'.";

  /** The share of the crops that goes by light and not by area, so a lone specimen is found. */
  private static final double SHARE_BY_LIGHT = 0.25;

  private final TiledJob job;
  private final List<Source> sources;
  private final int gap;
  private final long allowance;
  private Shape crop;
  private int count;

  /** The voxels of the sample that are the image's. */
  private long observed;

  private SharedChoice(Plan plan, List<Source> sources) {
    job = plan.job;
    allowance =
        plan.hasSide
            ? Math.max(SAME_ON_ANY_HEAP, job.nominalBytes(plan.largestTile()))
            : Long.MAX_VALUE;
    this.sources = sources;
    gap = 2 * job.reach(0) + 2;
    int side = job.shape.nz > 1 ? STACK_CROP.nx : PLANE_SIDE;
    int[] wanted = {side, side, STACK_CROP.nz};
    for (int axis = 0; axis < 3; axis++) {
      wanted[axis] = Math.max(wanted[axis], 3 * job.reach(axis));
    }
    crop = Shape.of(axis -> Math.min(job.shape.size(axis), wanted[axis]));
  }

  /** Fixes all that the job's model would estimate. */
  public static Choice choose(Plan plan, List<Source> sources, Progress progress) {
    SharedChoice choice = new SharedChoice(plan, sources);
    return choice.chooseFrom(choice.sample(progress), progress);
  }

  /**
   * Tells whether a volume's tiles have to wait for {@link #forTiles}.
   *
   * @param chosen whether the job's options leave nothing to be estimated
   */
  public static boolean precedesTiles(Plan plan, boolean chosen) {
    return plan.tiles() > 1 && (!chosen || plan.job.model.needsPrecedent(plan.job.psf));
  }

  /** Fixes all that the tiles of one volume share. */
  public static Choice forTiles(Plan plan, Source source, boolean chosen, Progress progress) {
    TiledJob job = plan.job;
    SharedChoice shared = new SharedChoice(plan, Collections.singletonList(source));
    Volume sample = shared.sample(progress);
    Choice choice =
        chosen ? new Choice(job.options, new Findings()) : shared.chooseFrom(sample, progress);
    if (!job.model.needsPrecedent(job.psf)) {
      return choice;
    }
    Options options = TiledJob.padded(choice.options(), sample.shape.voxels() - shared.observed);
    String precedent = job.model.precedent(sample, job.psf, options, Stages.silent(progress));
    return new Choice(choice.options().with(Model.PRECEDENT, precedent), choice.findings());
  }

  /** Gives up, until the sample fits: many crops, then large ones, then several, then size. */
  private void fit() {
    count = (int) Math.min(MOST_CROPS, Math.max(ENOUGH_CROPS, MOST_VOXELS / crop.voxels()));
    count = (int) Math.min(count, (long) sources.size() * across(0) * across(1) * across(2));
    dropCrops(ENOUGH_CROPS);
    shrinkCrops(axis -> Math.max(FAIR_SIDE, 3 * job.reach(axis)));
    dropCrops(1);
    shrinkCrops(axis -> 1);
  }

  private void dropCrops(int least) {
    while (count > least && !fits()) {
      count--;
    }
  }

  /** The longest side goes first. */
  private void shrinkCrops(IntUnaryOperator leastSide) {
    Shape least = Shape.of(axis -> Math.min(crop.size(axis), leastSide.applyAsInt(axis)));
    int side = Math.max(crop.nx, Math.max(crop.ny, crop.nz));
    while (side > 1 && !fits()) {
      int most = --side;
      Shape larger = crop;
      crop = Shape.of(axis -> Math.max(least.size(axis), Math.min(larger.size(axis), most)));
    }
  }

  private boolean fits() {
    return fits(shape());
  }

  private boolean fits(Shape sample) {
    return job.bytesNeeded(sample) <= job.budget && job.nominalBytes(sample) <= allowance;
  }

  private Shape shape() {
    return Shape.of(
        axis -> 2 * padding(axis) + (axis == 0 ? count * (crop.nx + gap) - gap : crop.size(axis)));
  }

  private int padding(int axis) {
    boolean cut = crop.size(axis) < job.shape.size(axis) || (axis == 0 && count > 1);
    return cut ? job.padding(axis) : 0;
  }

  /** Returns how many crops cover an axis; they overlap a little where they do not divide it. */
  private int across(int axis) {
    return (job.shape.size(axis) - 1) / crop.size(axis) + 1;
  }

  private int start(int axis, int index) {
    return (int)
        (index * (long) (job.shape.size(axis) - crop.size(axis)) / Math.max(1, across(axis) - 1));
  }

  private Volume sample(Progress progress) {
    if (sources.size() == 1 && fits(job.shape)) {
      observed = job.shape.voxels();
      return sources.get(0).read(0, 0, 0, job.shape);
    }
    fit();
    List<Place> places = pick(survey(progress));
    count = places.size();
    Volume sample = new Volume(shape()).fill(Float.NaN);
    for (int i = 0; i < count; i++) {
      sample.paste(
          places.get(i).read(crop), padding(0) + i * (crop.nx + gap), padding(1), padding(2));
    }
    observed = count * crop.voxels();
    return sample;
  }

  private Choice chooseFrom(Volume sample, Progress progress) {
    Settings given = new Settings(job.options);
    // A bound on the data term is a sum over one volume's voxels.
    OptionalDouble tau = given.number("tau");
    double share = (double) observed / job.shape.voxels();
    Options options = tau.isPresent() ? job.options.tau(tau.getAsDouble() * share) : job.options;
    options = TiledJob.padded(options, sample.shape.voxels() - observed);
    Restoration choice = job.model.choose(sample, job.psf, options, progress);
    boolean scant = observed < Math.min(FAIR_VOXELS, job.shape.voxels() / 2);
    if (scant && new Settings(choice.chosen()).has("lambda") && !given.has("lambda")) {
      choice.findings().warn(SCANT);
    }
    return new Choice(choice);
  }

  /** Returns crops that are not flat, from dark to bright. */
  private List<Place> survey(Progress progress) {
    int runsInRow = (across(0) - 1) / MOST_CROPS + 1;
    long rows = (long) across(1) * across(2);
    long runs = sources.size() * rows * runsInRow;
    // The order is fixed, and too irregular to fall into step with a mosaic.
    long stride = strideThrough(runs);
    List<Place> all = new ArrayList<>();
    long next = 0;
    Place fullest = null;
    for (long i = 0; i < runs && all.size() < MOST_SURVEYED; i++, next = (next + stride) % runs) {
      if (progress.isCancelled()) {
        throw new CancellationException();
      }
      Source source = sources.get((int) (next / runsInRow / rows));
      long row = next / runsInRow % rows;
      int y0 = start(1, (int) (row % across(1)));
      int z0 = start(2, (int) (row / across(1)));
      int first = (int) (next % runsInRow) * MOST_CROPS;
      List<Place> run = new ArrayList<>();
      for (int x = first; x < Math.min(across(0), first + MOST_CROPS); x++) {
        run.add(new Place(source, start(0, x), y0, z0));
      }
      measure(run);
      for (Place place : run) {
        boolean fuller = fullest == null || place.values.getCount() > fullest.values.getCount();
        fullest = fuller ? place : fullest;
        if (!place.isFlat()) {
          all.add(place);
        }
      }
    }
    all.sort(Comparator.comparingDouble(Place::mean));
    return all.isEmpty() ? Collections.singletonList(fullest) : all;
  }

  /** Returns a step that reaches each of so many places once, and spreads the first ones evenly. */
  private static long strideThrough(long places) {
    long stride = (long) (0.618 * places) + 1;
    while (ArithmeticUtils.gcd(stride, places) > 1) {
      stride++;
    }
    return stride;
  }

  /** Neighbours are read together, since a compressed file decodes whole rows or chunks. */
  private void measure(List<Place> run) {
    Place first = run.get(0);
    int width = run.get(run.size() - 1).x0 + crop.nx - first.x0;
    int depth =
        (int) Math.max(1, Math.min(crop.nz, job.budget / 2 / Float.BYTES / width / crop.ny));
    Shape part = new Shape(crop.nx, crop.ny, 1);
    for (int top = 0; top < crop.nz; top += depth) {
      Shape size = new Shape(width, crop.ny, Math.min(depth, crop.nz - top));
      Volume band = first.source.read(first.x0, first.y0, first.z0 + top, size);
      for (Place place : run) {
        for (int z = 0; z < size.nz; z++) {
          place.values.combine(band.crop(place.x0 - first.x0, 0, z, part).statistics());
        }
      }
    }
  }

  /** Takes crops at evenly spaced quantiles of their weight. */
  private List<Place> pick(List<Place> sorted) {
    if (sorted.size() <= count) {
      return sorted;
    }
    double darkest = sorted.get(0).mean();
    double light = sorted.stream().mapToDouble(place -> place.mean() - darkest).sum();
    List<Place> picked = new ArrayList<>();
    double weight = 0;
    for (Place place : sorted) {
      double byLight = light > 0 ? (place.mean() - darkest) / light : 1.0 / sorted.size();
      weight += (1 - SHARE_BY_LIGHT) / sorted.size() + SHARE_BY_LIGHT * byLight;
      if (weight * count >= picked.size() + 0.5) {
        picked.add(place);
      }
    }
    return picked;
  }

  /** One of the crops that cover a source. */
  private static final class Place {
    final Source source;
    final int x0;
    final int y0;
    final int z0;
    final DoubleSummaryStatistics values = new DoubleSummaryStatistics();

    Place(Source source, int x0, int y0, int z0) {
      this.source = source;
      this.x0 = x0;
      this.y0 = y0;
      this.z0 = z0;
    }

    boolean isFlat() {
      return values.getMax() <= values.getMin();
    }

    double mean() {
      return values.getAverage();
    }

    Volume read(Shape size) {
      return source.read(x0, y0, z0, size);
    }
  }
}
