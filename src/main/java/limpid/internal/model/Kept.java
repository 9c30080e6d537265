package limpid.internal.model;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import limpid.Options;
import limpid.internal.grid.Region;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.option.Settings;

/**
 * The part of a model's input that reaches the result. Of a tile, that leaves out the outer
 * overlap, where light from beyond a cut face spoils the fit.
 */
public final class Kept {
  static final String KEY = "kept";

  /** The part's place in the whole image. */
  public final Region inImage;

  private final int[] inInput;

  /** Takes the part's place in the whole image, and its first voxel in the input. */
  public Kept(Region inImage, int... inInput) {
    this.inImage = inImage;
    this.inInput = inInput.clone();
  }

  /** Returns the part that the options name, or else all of the input. */
  static Kept read(Settings settings, Shape input) {
    String text = settings.text(KEY);
    if (text == null) {
      return new Kept(new Region(0, 0, 0, input), 0, 0, 0);
    }
    int[] values = Arrays.stream(text.split(" ", -1)).mapToInt(Integer::parseInt).toArray();
    return new Kept(
        Region.between(axis -> values[3 * axis], axis -> values[3 * axis + 1]),
        values[2],
        values[5],
        values[8]);
  }

  /** Returns options that tell a model of this part. */
  public Options addTo(Options options) {
    return options.with(
        KEY,
        IntStream.range(0, 3)
            .mapToObj(axis -> inImage.from(axis) + " " + inImage.to(axis) + " " + inInput[axis])
            .collect(Collectors.joining(" ")));
  }

  /** Returns this part of a volume of the input's size; the volume itself if that is all. */
  public Volume of(Volume volume) {
    return volume.shape.equals(inImage.size)
        ? volume
        : volume.crop(inInput[0], inInput[1], inInput[2], inImage.size);
  }
}
