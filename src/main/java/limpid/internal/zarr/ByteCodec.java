package limpid.internal.zarr;

import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import limpid.internal.file.UnreadableException;

/** The compressors of Zarr, and of the blocks within Blosc. */
enum ByteCodec {
  BLOSC,
  BLOSCLZ,
  GZIP,
  LZ4,
  SNAPPY,
  ZLIB,
  ZSTD;

  /** Returns the one that the metadata names. */
  static ByteCodec named(String name) throws UnreadableException {
    String plain = name.replaceFirst("^numcodecs\\.", "");
    if (!plain.matches("blosc|gzip|zlib|zstd|lz4")) {
      throw ZarrJson.unsupported("the codec '" + name + "'");
    }
    return valueOf(plain.toUpperCase(Locale.ROOT));
  }

  /** Decodes a whole chunk, which must give exactly so many bytes. */
  byte[] decode(byte[] stored, int length, int size) throws IOException {
    byte[] raw = new byte[size];
    // Outside Blosc, an LZ4 block follows its size.
    int start = this == LZ4 ? Integer.BYTES : 0;
    try {
      decode(stored, start, length - start, raw, 0, size);
    } catch (RuntimeException e) {
      // The libraries, and an index that the data put out of bounds, throw these.
      if (String.valueOf(e.getMessage()).contains("Window size too large")) {
        throw ZarrJson.unsupported("a Zstandard window over 8 MB (levels from 20 up)");
      }
      throw new ZipException("it cannot be decompressed");
    }
    return raw;
  }

  /** Fills exactly {@code size} bytes. */
  void decode(byte[] stored, int start, int length, byte[] raw, int at, int size)
      throws IOException {
    if (start < 0 || length < 0 || length > stored.length - start) {
      throw new ZipException("it is cut short");
    }
    if (decodeAtMost(stored, start, length, raw, at, size) != size) {
      throw new ZipException("it has the wrong size");
    }
  }

  private int decodeAtMost(byte[] stored, int start, int length, byte[] raw, int at, int size)
      throws IOException {
    switch (this) {
      case BLOSC:
        return Blosc.decode(stored, length, raw);
      case BLOSCLZ:
        return BloscLz.decode(
            ByteBuffer.wrap(stored, start, length), ByteBuffer.wrap(raw, at, size).slice());
      case LZ4:
        return new Lz4Decompressor().decompress(stored, start, length, raw, at, size);
      case SNAPPY:
        return new SnappyDecompressor().decompress(stored, start, length, raw, at, size);
      case ZSTD:
        return new ZstdDecompressor().decompress(stored, start, length, raw, at, size);
      default:
        return inflate(new ByteArrayInputStream(stored, start, length), raw, at, size);
    }
  }

  private int inflate(InputStream stored, byte[] raw, int at, int size) throws ZipException {
    try (DataInputStream in =
        new DataInputStream(
            this == GZIP
                ? new GZIPInputStream(stored, 1 << 16)
                : new InflaterInputStream(stored))) {
      in.readFully(raw, at, size);
      // Only reading to the end tests the checksum.
      return in.read() < 0 ? size : -1;
    } catch (IOException e) {
      throw new ZipException("it cannot be decompressed");
    }
  }
}
