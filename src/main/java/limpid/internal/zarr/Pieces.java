package limpid.internal.zarr;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.function.LongFunction;
import java.util.zip.ZipException;
import limpid.LimpidException;
import limpid.internal.file.FileErrors;
import limpid.internal.file.PartialFiles;
import limpid.internal.grid.Region;
import limpid.internal.grid.Volume;

/**
 * Adds up the tiles that overlap in a chunk. Each leaves its piece in the unfinished work, and the
 * last one adds them, in the order of their numbers: who was first does not change a bit.
 */
public final class Pieces {
  private final Pyramid pyramid;
  private final int channel;
  private final int frame;
  private final Region chunk;
  private final SortedMap<Long, Region> regions;

  /** Takes a chunk of the finest level, and by tile the part of it that the tile adds to. */
  public Pieces(
      Pyramid pyramid, int channel, int frame, Region chunk, SortedMap<Long, Region> regions) {
    this.pyramid = pyramid;
    this.channel = channel;
    this.frame = frame;
    this.chunk = chunk;
    this.regions = regions;
  }

  /** Takes a tile's piece, and writes what is then complete. A piece may come twice. */
  public void add(long tile, Volume piece) {
    if (!isWritten()) {
      if (!regions.keySet().stream().allMatch(it -> it == tile || Files.exists(file(it)))) {
        pyramid.folder.write(file(tile), Blosc.encode(Pyramid.flat(piece, piece.shape)));
        // Of two that store their pieces at once, the later one sees both.
        if (!regions.keySet().stream().allMatch(it -> Files.exists(file(it)))) {
          return;
        }
      }
      try {
        pyramid.put(channel, frame, chunk, sum(it -> it == tile ? piece : read(it)));
      } catch (LimpidException e) {
        // Another process may have added and deleted the same pieces.
        if (!isWritten()) {
          throw e;
        }
      }
    }
    regions.keySet().forEach(it -> PartialFiles.delete(file(it)));
    pyramid.passUp(channel, frame, chunk);
  }

  /** Returns the sum of the stored pieces, which must all be there. */
  public Volume sum() {
    return sum(this::read);
  }

  private Volume sum(LongFunction<Volume> pieces) {
    Volume sum = new Volume(chunk.size);
    regions.forEach(
        (tile, region) ->
            sum.add(
                pieces.apply(tile),
                region.from(0) - chunk.from(0),
                region.from(1) - chunk.from(1),
                region.from(2) - chunk.from(2)));
    return sum;
  }

  private boolean isWritten() {
    return pyramid.has(channel, frame, chunk);
  }

  private Volume read(long tile) {
    Volume piece = new Volume(regions.get(tile).size);
    try {
      byte[] stored = Files.readAllBytes(file(tile));
      int size = Float.BYTES * (int) piece.shape.voxels();
      FloatBuffer values =
          ByteBuffer.wrap(ByteCodec.BLOSC.decode(stored, stored.length, size))
              .order(ByteOrder.LITTLE_ENDIAN)
              .asFloatBuffer();
      Arrays.stream(piece.rows).forEach(values::get);
      return piece;
    } catch (NoSuchFileException | ZipException e) {
      throw pyramid.folder.spoiled("'" + file(tile) + "' is missing or corrupt");
    } catch (IOException e) {
      throw FileErrors.reading(file(tile), e);
    }
  }

  private Path file(long tile) {
    return pyramid
        .folder
        .work(ZarrFolder.PIECES)
        .resolve(pyramid.name(channel, frame, chunk) + "-" + tile);
  }
}
