package limpid.internal.zarr;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import limpid.LimpidException;
import limpid.internal.file.UnreadableException;
import limpid.internal.grid.Region;
import limpid.internal.grid.Shape;

/** An array of Zarr 2 or 3, read a box at a time. The chunks that were read last are kept. */
public final class ZarrArray {
  private static final int HEAP_PARTS = 32;
  private static final int MOST_KEPT = 1 << 12;

  /** The letter of each dimension, from X, Y, C, Z and T. */
  private final String axes;

  private final int[] shape;
  private final ChunkFiles files;
  private final float fill;
  private final int[] strides;
  private final long mostKept;
  private final Map<String, ByteBuffer> kept = new LinkedHashMap<>(16, 0.75f, true);

  private final Path folder;
  private boolean isWhole;

  ZarrArray(Path folder, ZarrJson array, String axes) throws IOException {
    this.folder = folder;
    this.axes = axes;
    double version = array.get("zarr_format").number();
    if (version != 2 && version != 3) {
      throw ZarrJson.unsupported("another Zarr than 2 or 3");
    }
    shape = array.get("shape").wholes(axes.length(), 1);
    files =
        version == 2
            ? ChunkFiles.ofZarr2(folder, array, shape.length)
            : ChunkFiles.ofZarr3(folder, array, shape.length);
    fill = type().fill(array.get("fill_value"));
    strides = files.format.strides();
    long room = Runtime.getRuntime().maxMemory() / HEAP_PARTS;
    mostKept = Math.min(MOST_KEPT, room / files.format.rawBytes());
  }

  static ZarrArray open(Path folder, String axes) throws IOException {
    ZarrJson array = ZarrJson.read(folder.resolve(ZarrGroup.NODE));
    array = array.exists() ? array : ZarrJson.read(folder.resolve(ZarrGroup.ARRAY));
    if (!array.exists()) {
      throw UnreadableException.damaged("its folder '" + folder.getFileName() + "' is no array");
    }
    return new ZarrArray(folder, array, axes);
  }

  /** Makes a missing chunk an error, and returns this. */
  ZarrArray whole() {
    isWhole = true;
    return this;
  }

  /** Returns the type of the numbers. */
  public NumberType type() {
    return files.format.type;
  }

  /** Returns the size along one of X, Y, C, Z and T. */
  public int size(char axis) {
    return along(axis, shape);
  }

  private int along(char axis, int[] values) {
    return axes.indexOf(axis) < 0 ? 1 : values[axes.indexOf(axis)];
  }

  /** Returns the size of a chunk along x, y and z. */
  public Shape chunk() {
    return Shape.of(axis -> along("XYZ".charAt(axis), files.format.shape));
  }

  /** Fills the rows of a volume with a region of one channel and frame. */
  public synchronized void read(int channel, int frame, Region region, float[][] rows) {
    int[] first = new int[shape.length];
    int[] place = new int[shape.length];
    for (Region cell : region.cells(chunk())) {
      Region part = cell.within(region);
      int[] position = {part.from(0), part.from(1), part.from(2), channel, frame};
      Arrays.setAll(first, d -> position["XYZCT".indexOf(axes.charAt(d))]);
      Arrays.setAll(place, d -> first[d] / files.format.shape[d]);
      int start = 0;
      for (int d = 0; d < shape.length; d++) {
        start += first[d] % files.format.shape[d] * strides[d];
      }
      copy(chunkAt(place), start, part, region, rows);
    }
  }

  private void copy(ByteBuffer numbers, int start, Region part, Region region, float[][] rows) {
    int x0 = part.from(0) - region.from(0);
    int step = along('X', strides);
    NumberType type = type();
    for (int z = 0; z < part.size.nz; z++) {
      int top =
          (part.from(2) - region.from(2) + z) * region.size.ny + part.from(1) - region.from(1);
      for (int y = 0; y < part.size.ny; y++) {
        float[] row = rows[top + y];
        int first = start + z * along('Z', strides) + y * along('Y', strides);
        for (int x = 0; x < part.size.nx; x++) {
          row[x0 + x] = numbers == null ? fill : type.at(numbers, first + x * step);
        }
      }
    }
  }

  private ByteBuffer chunkAt(int[] place) {
    String key = Arrays.toString(place);
    ByteBuffer numbers = kept.containsKey(key) ? kept.get(key) : files.read(place);
    if (numbers == null && isWhole) {
      throw new LimpidException(
          "'" + folder + "' has lost its chunk " + key + ". Delete the result, and run again.");
    }
    kept.put(key, numbers);
    if (kept.size() > mostKept) {
      kept.remove(kept.keySet().iterator().next());
    }
    return numbers;
  }
}
