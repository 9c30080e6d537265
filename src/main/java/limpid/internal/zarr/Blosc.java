package limpid.internal.zarr;

import io.airlift.compress.zstd.ZstdCompressor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipException;

/**
 * Blosc 1's frames: blocks that are shuffled, and then compressed. Java's Blosc libraries need the
 * system's C library.
 */
final class Blosc {
  private static final int HEADER = 16;
  private static final int VERSION = 2;
  private static final int BYTE_SHUFFLED = 1;
  private static final int STORED = 2;
  private static final int BIT_SHUFFLED = 4;
  private static final int UNSPLIT = 16;

  /** By the number in the three highest flags. */
  private static final List<ByteCodec> CODECS =
      Arrays.asList(
          ByteCodec.BLOSCLZ, ByteCodec.LZ4, ByteCodec.SNAPPY, ByteCodec.ZLIB, ByteCodec.ZSTD);

  private static final int WIDEST_SPLIT = 16;
  private static final int SHORTEST_SPLIT = 128;
  private static final int WRITTEN_BLOCK = 1 << 18;

  private Blosc() {}

  /** Returns the number of bytes that the frame holds, and fills {@code raw} if it has as many. */
  static int decode(byte[] stored, int length, byte[] raw) throws IOException {
    ByteBuffer frame = ByteBuffer.wrap(stored, 0, length).order(ByteOrder.LITTLE_ENDIAN);
    int flags = frame.get(2) & 0xff;
    int width = frame.get(3) & 0xff;
    int blockSize = frame.getInt(8);
    if (frame.get(0) != VERSION || frame.getInt(12) != length || width == 0 || blockSize <= 0) {
      throw new ZipException("its Blosc header is wrong, or it is cut short");
    }
    if (frame.getInt(4) != raw.length) {
      return frame.getInt(4);
    }
    if ((flags & STORED) != 0) {
      System.arraycopy(stored, HEADER, raw, 0, raw.length);
      return length - HEADER;
    }
    byte[] block = new byte[Math.min(blockSize, raw.length)];
    for (int index = 0, at = 0; at < raw.length; index++) {
      int size = Math.min(blockSize, raw.length - at);
      decodeBlock(stored, frame, frame.getInt(HEADER + Integer.BYTES * index), block, size);
      unshuffle(flags, width, block, size, raw, at);
      at += size;
    }
    return raw.length;
  }

  /** A whole block may be split into a stream for each byte of a number. */
  private static void decodeBlock(
      byte[] stored, ByteBuffer frame, int start, byte[] block, int size) throws IOException {
    int flags = frame.get(2) & 0xff;
    int width = frame.get(3) & 0xff;
    boolean split =
        (flags & UNSPLIT) == 0
            && size == frame.getInt(8)
            && width <= WIDEST_SPLIT
            && size / width >= SHORTEST_SPLIT;
    int each = split ? size / width : size;
    for (int at = 0, next = start; at < size; at += each) {
      int length = frame.getInt(next);
      next += Integer.BYTES;
      if (length == each) {
        System.arraycopy(stored, next, block, at, each);
      } else {
        CODECS.get(flags >> 5).decode(stored, next, length, block, at, each);
      }
      next += length;
    }
  }

  private static void unshuffle(int flags, int width, byte[] block, int size, byte[] raw, int at) {
    int count = size / width;
    int done = 0;
    if ((flags & BYTE_SHUFFLED) != 0) {
      for (int part = 0; part < width; part++) {
        for (int i = 0; i < count; i++) {
          raw[at + i * width + part] = block[done++];
        }
      }
    } else if ((flags & BIT_SHUFFLED) != 0 && count % 8 == 0) {
      for (int part = 0; part < width; part++) {
        for (int group = 0; group < count / 8; group++) {
          long bytes = 0;
          for (int bit = 0; bit < 8; bit++) {
            bytes |= spread(block[part * count + bit * (count / 8) + group]) << bit;
          }
          for (int i = 0; i < 8; i++) {
            raw[at + (8 * group + i) * width + part] = (byte) (bytes >>> (8 * i));
          }
        }
      }
      done = count * width;
    }
    System.arraycopy(block, done, raw, at + done, size - done);
  }

  /** Moves bit i to the lowest bit of byte i. */
  private static long spread(byte bits) {
    long apart = (bits & 0xffL) * 0x0101010101010101L & 0x8040201008040201L;
    return (apart + 0x7f7f7f7f7f7f7f7fL) >>> 7 & 0x0101010101010101L;
  }

  /** Returns a frame of little-endian floats, in Zstandard, whose checksum guards each block. */
  static byte[] encode(float[] values) {
    int bytes = Float.BYTES * values.length;
    int blockSize = Math.min(WRITTEN_BLOCK, bytes);
    int blocks = (bytes - 1) / blockSize + 1;
    ZstdCompressor zstd = new ZstdCompressor();
    byte[] block = new byte[blockSize];
    byte[] packed = new byte[zstd.maxCompressedLength(blockSize)];
    ByteBuffer frame =
        ByteBuffer.allocate(HEADER + 2 * Integer.BYTES * blocks + bytes)
            .order(ByteOrder.LITTLE_ENDIAN);
    int flags = CODECS.indexOf(ByteCodec.ZSTD) << 5 | UNSPLIT | BYTE_SHUFFLED;
    frame.put(new byte[] {VERSION, 1, (byte) flags, Float.BYTES}).putInt(bytes).putInt(blockSize);
    frame.put(new byte[Integer.BYTES * (1 + blocks)]);
    for (int index = 0; index < blocks; index++) {
      int first = index * (blockSize / Float.BYTES);
      int count = Math.min(blockSize / Float.BYTES, values.length - first);
      for (int part = 0; part < Float.BYTES; part++) {
        for (int i = 0; i < count; i++) {
          block[part * count + i] =
              (byte) (Float.floatToRawIntBits(values[first + i]) >> (8 * part));
        }
      }
      int size = Float.BYTES * count;
      int length = Math.min(size, zstd.compress(block, 0, size, packed, 0, packed.length));
      frame.putInt(HEADER + Integer.BYTES * index, frame.position());
      frame.putInt(length).put(length < size ? packed : block, 0, length);
    }
    frame.putInt(12, frame.position());
    return Arrays.copyOf(frame.array(), frame.position());
  }
}
