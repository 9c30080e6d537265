package limpid.internal.restore;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;

/** The parts of a large image on which lambda is chosen, side by side with NaN between them. */
public final class Crops {
  /** The most voxels that the search works on, margins included. */
  private static final long PLANE_BUDGET = 300_000;

  private static final long STACK_BUDGET = 2_000_000;
  private static final Shape PLANE_CROP = new Shape(192, 192, 1);
  private static final Shape STACK_CROP = new Shape(96, 56, 32);

  /** Unobserved voxels keep the crops apart, also where no PSF asks for a margin. */
  private static final int LEAST_GAP = 8;

  private final Shape crop;
  private final int gap;
  private final int count;
  private final long voxelsEach;
  private final boolean whole;

  /** Lays out the crops of a frame; {@code grid} is that frame with the margins of its PSF. */
  public Crops(Shape frame, Shape grid) {
    long budget = frame.nz > 1 ? STACK_BUDGET : PLANE_BUDGET;
    Shape wanted = frame.nz > 1 ? STACK_CROP : PLANE_CROP;
    Shape margins = Shape.of(axis -> Math.max(1, grid.size(axis) - frame.size(axis)));
    crop =
        Shape.of(
            axis ->
                Math.min(frame.size(axis), Math.max(wanted.size(axis), margins.size(axis) / 2)));
    gap = Math.max(LEAST_GAP, margins.nx);
    long padded =
        Shape.of(axis -> crop.size(axis) + (axis == 0 ? gap : margins.size(axis))).voxels();
    int fitting = (int) Math.max(1, budget / padded);
    whole = grid.voxels() <= budget || fitting * crop.voxels() >= frame.voxels();
    count = whole ? 1 : fitting;
    voxelsEach = whole ? grid.voxels() : padded;
  }

  /** Returns about how many voxels the sample has with its margins. */
  public long gridVoxels() {
    return count * voxelsEach;
  }

  /**
   * Returns the image itself if it is small, and else crops at even quantiles of its light: the
   * error of a restoration lies where the light is.
   *
   * @param counts the image in photons, with NaN where nothing was observed
   */
  public Volume sample(Volume counts) {
    if (whole) {
      return counts;
    }
    List<Place> picked = pick(survey(counts, crop), count);
    Volume sample = new Volume(new Shape(picked.size() * (crop.nx + gap) - gap, crop.ny, crop.nz));
    sample.fill(Float.NaN);
    for (int i = 0; i < picked.size(); i++) {
      sample.paste(picked.get(i).read(counts, crop), i * (crop.nx + gap), 0, 0);
    }
    return sample;
  }

  /** Returns crops that cover the image, from dark to bright, without those that are all NaN. */
  private static List<Place> survey(Volume counts, Shape crop) {
    Shape across = Shape.of(axis -> (counts.shape.size(axis) - 1) / crop.size(axis) + 1);
    List<Place> places = new ArrayList<>();
    for (int i = 0; i < across.voxels(); i++) {
      int[] origin = {i % across.nx, i / across.nx % across.ny, i / across.nx / across.ny};
      for (int axis = 0; axis < 3; axis++) {
        long slack = (long) counts.shape.size(axis) - crop.size(axis);
        origin[axis] = (int) (slack * origin[axis] / Math.max(1, across.size(axis) - 1));
      }
      Place place = new Place(origin);
      place.light = place.read(counts, crop).statistics().getSum();
      if (place.light > 0) {
        places.add(place);
      }
    }
    places.sort(Comparator.comparingDouble(place -> place.light));
    return places;
  }

  private static List<Place> pick(List<Place> sorted, int count) {
    // An even background is light too, but says nothing about lambda.
    double background = 0.9 * sorted.get(0).light;
    double total = sorted.stream().mapToDouble(place -> place.light - background).sum();
    List<Place> picked = new ArrayList<>();
    double passed = 0;
    for (Place place : sorted) {
      passed += place.light - background;
      if (passed * count >= (picked.size() + 0.5) * total) {
        picked.add(place);
      }
    }
    return picked;
  }

  private static final class Place {
    private final int[] origin;
    private double light;

    Place(int[] origin) {
      this.origin = origin;
    }

    Volume read(Volume image, Shape size) {
      return image.crop(origin[0], origin[1], origin[2], size);
    }
  }
}
