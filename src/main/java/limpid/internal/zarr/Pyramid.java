package limpid.internal.zarr;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import limpid.internal.file.FileErrors;
import limpid.internal.grid.Region;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.image.Hypervolume;

/**
 * The arrays of a result, written a chunk at a time in any order. Whoever writes the last chunk
 * below a coarser one writes that too, so the files that exist are all the state there is.
 */
public final class Pyramid {
  /** The most pixels of a plane from which the display range is taken. */
  private static final int OVERVIEW_PIXELS = 1 << 20;

  public final ZarrFolder folder;
  final List<PyramidLevel> levels;

  /** Empty for the result itself. */
  private final String label;

  private final Path root;
  private final String axes;
  private final int channels;
  private final int frames;

  /**
   * Lays out the arrays.
   *
   * @param axes those of T, C, Z, Y and X that the arrays have, in that order
   * @param isVolume whether the slices belong together
   */
  public Pyramid(ZarrFolder folder, String axes, Hypervolume like, boolean isVolume) {
    this(folder, "", axes, like.channels(), like.frames(), levelsOf(like, isVolume));
  }

  private Pyramid(
      ZarrFolder folder,
      String label,
      String axes,
      int channels,
      int frames,
      List<PyramidLevel> levels) {
    this.folder = folder;
    this.label = label;
    root = label.isEmpty() ? folder.path : folder.work(label);
    this.axes = axes;
    this.channels = channels;
    this.frames = frames;
    this.levels = levels;
  }

  private static List<PyramidLevel> levelsOf(Hypervolume like, boolean isVolume) {
    double[] voxel = like.metadata().scale.proportions();
    return PyramidLevel.all(like.shape(), isVolume ? voxel[2] / voxel[0] : Double.NaN);
  }

  /** Returns an array like the finest that lies in the unfinished work, and goes with it. */
  public Pyramid scratch(String name) {
    return new Pyramid(folder, name, axes, channels, frames, levels.subList(0, 1));
  }

  /** Returns the chunks of the finest level that a region touches. */
  public List<Region> chunks(Region region) {
    return levels.get(0).chunks(region);
  }

  /** Returns a name for a chunk of the finest level, which no other in the folder has. */
  String name(int channel, int frame, Region chunk) {
    return label
        + channel
        + "-"
        + frame
        + "-"
        + chunk.from(0)
        + "-"
        + chunk.from(1)
        + "-"
        + chunk.from(2);
  }

  /** Tells whether a chunk of the finest level is written. */
  public boolean has(int channel, int frame, Region chunk) {
    return folder.has(file(0, channel, frame, chunk));
  }

  /** Writes a chunk of the finest level. */
  public void put(int channel, int frame, Region chunk, Volume values) {
    write(0, channel, frame, chunk, values);
  }

  /** Writes the coarser chunks that waited for one of the finest level. */
  public void passUp(int channel, int frame, Region chunk) {
    for (PyramidLevel level : levels.subList(1, levels.size())) {
      Region above = level.chunks(level.covering(chunk, levels.get(0))).get(0);
      if (!folder.has(file(level.number, channel, frame, above))) {
        List<Region> parts = below(level, above);
        if (!parts.stream()
            .allMatch(it -> folder.has(file(level.number - 1, channel, frame, it)))) {
          return;
        }
        write(level.number, channel, frame, above, averaged(level, channel, frame, above));
      }
    }
  }

  /** Writes whatever a volume still lacks. The source is asked for chunks of the finest level. */
  public void complete(int channel, int frame, Function<Region, Volume> source) {
    PyramidLevel top = levels.get(levels.size() - 1);
    top.chunks(top.whole()).forEach(chunk -> complete(top, channel, frame, chunk, source));
  }

  /** The same for one slice, where the slices do not belong together. */
  public void complete(int channel, int frame, int slice, Function<Region, Volume> source) {
    PyramidLevel top = levels.get(levels.size() - 1);
    Region plane = new Region(0, 0, slice, new Shape(top.shape.nx, top.shape.ny, 1));
    top.chunks(plane).forEach(chunk -> complete(top, channel, frame, chunk, source));
  }

  private void complete(
      PyramidLevel level, int channel, int frame, Region chunk, Function<Region, Volume> source) {
    // Every chunk is looked for, since a reader would take a lost one for zeros.
    if (level.number > 0) {
      for (Region part : below(level, chunk)) {
        complete(levels.get(level.number - 1), channel, frame, part, source);
      }
    }
    if (!folder.has(file(level.number, channel, frame, chunk))) {
      Volume values =
          level.number == 0 ? source.apply(chunk) : averaged(level, channel, frame, chunk);
      write(level.number, channel, frame, chunk, values);
    }
  }

  private List<Region> below(PyramidLevel level, Region chunk) {
    PyramidLevel finer = levels.get(level.number - 1);
    return finer.chunks(finer.covering(chunk, level));
  }

  /** Chunks have even sides or span their axis, so each is averaged alone. */
  private Volume averaged(PyramidLevel level, int channel, int frame, Region chunk) {
    PyramidLevel finer = levels.get(level.number - 1);
    int depth = level.step.nz / finer.step.nz;
    Volume means = new Volume(chunk.size);
    for (Region part : below(level, chunk)) {
      Volume fine = new Volume(part.size);
      array(finer).read(channel, frame, part, fine.rows);
      Region to = level.covering(part, finer);
      means.paste(
          Volume.of(to.size, (x, y, z) -> mean(fine, 2 * x, 2 * y, depth * z, depth)),
          to.from(0) - chunk.from(0),
          to.from(1) - chunk.from(1),
          to.from(2) - chunk.from(2));
    }
    return means;
  }

  /** At an odd end, the last voxel counts twice. */
  private static double mean(Volume fine, int x, int y, int z, int depth) {
    int nextX = Math.min(x + 1, fine.shape.nx - 1);
    double sum = 0;
    for (int i = 0; i < 2 * depth; i++) {
      float[] row =
          fine.row(Math.min(y + i % 2, fine.shape.ny - 1), Math.min(z + i / 2, fine.shape.nz - 1));
      sum += (double) row[x] + row[nextX];
    }
    return sum / (4 * depth);
  }

  private void write(int level, int channel, int frame, Region chunk, Volume values) {
    Path file = file(level, channel, frame, chunk);
    folder.write(file, Blosc.encode(flat(values, levels.get(level).chunk)));
  }

  /** Returns the voxels in a row, within zeros up to that size. */
  static float[] flat(Volume values, Shape size) {
    float[] flat = new float[(int) size.voxels()];
    for (int r = 0; r < values.rows.length; r++) {
      int row = r / values.shape.ny * size.ny + r % values.shape.ny;
      System.arraycopy(values.rows[r], 0, flat, row * size.nx, values.shape.nx);
    }
    return flat;
  }

  private Path file(int level, int channel, int frame, Region chunk) {
    Shape size = levels.get(level).chunk;
    StringJoiner key = new StringJoiner("/");
    inOrder(axis -> chunk.from(axis) / size.size(axis), channel, frame)
        .forEach(index -> key.add(index.toString()));
    return root.resolve(level + "/" + key);
  }

  private JsonArray inOrder(IntUnaryOperator inSpace, int channel, int frame) {
    JsonArray values = new JsonArray();
    for (int d = 0; d < axes.length(); d++) {
      int axis = "XYZCT".indexOf(axes.charAt(d));
      values.add(axis < 3 ? inSpace.applyAsInt(axis) : axis == 3 ? channel : frame);
    }
    return values;
  }

  /** Returns the finest level, which can be read before the result is finished. */
  public ZarrArray array() {
    return array(levels.get(0));
  }

  /** Returns the finest level whose planes are quick to read. */
  public ZarrArray overview() {
    int level = 0;
    while ((long) levels.get(level).shape.nx * levels.get(level).shape.ny > OVERVIEW_PIXELS) {
      level++;
    }
    return array(levels.get(level));
  }

  private ZarrArray array(PyramidLevel level) {
    Path path = root.resolve(Integer.toString(level.number));
    try {
      return new ZarrArray(path, new ZarrJson(description(level), ZarrGroup.ARRAY), axes).whole();
    } catch (IOException e) {
      throw FileErrors.reading(path, e);
    }
  }

  /** Returns a level's .zarray. */
  JsonObject description(PyramidLevel level) {
    JsonObject array =
        JsonParser.parseString(
                "{zarr_format: 2, dtype: '<f4', order: 'C', fill_value: 0, filters: null,"
                    + " dimension_separator: '/', compressor:"
                    + " {id: 'blosc', cname: 'zstd', clevel: 3, shuffle: 1, blocksize: 0}}")
            .getAsJsonObject();
    array.add("shape", inOrder(level.shape::size, channels, frames));
    array.add("chunks", inOrder(level.chunk::size, 1, 1));
    return array;
  }
}
