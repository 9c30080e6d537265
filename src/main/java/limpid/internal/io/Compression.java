package limpid.internal.io;

import com.twelvemonkeys.io.enc.DecoderStream;
import com.twelvemonkeys.io.enc.PackBitsDecoder;
import java.io.BufferedInputStream;
import java.io.InputStream;
import java.util.zip.InflaterInputStream;
import limpid.internal.file.UnreadableException;

/** The ways in which a TIFF's strips and tiles may be compressed. */
enum Compression {
  NONE(1),
  LZW(4096),
  DEFLATE(1100),
  PACK_BITS(64),
  ZSTANDARD(1 << 16),
  /** JPEG and fax, which {@link PictureDecoder} reads. */
  PICTURE(1 << 20);

  /** A bound on raw bytes per stored byte, which exposes a header that claims too much. */
  final int mostRatio;

  Compression(int mostRatio) {
    this.mostRatio = mostRatio;
  }

  static Compression of(int code) throws UnreadableException {
    switch (code) {
      case 1:
        return NONE;
      case 5:
        return LZW;
      case 8:
      case 32946:
        return DEFLATE;
      case 34926:
      case 50000:
        return ZSTANDARD;
      case 32773:
        return PACK_BITS;
      case 2:
      case 3:
      case 4:
      case 6:
      case 7:
        return PICTURE;
      default:
        throw UnreadableException.needsBioFormats(
            "is compressed in a way that Limpid cannot read (TIFF compression " + code + ")");
    }
  }

  /** Tells whether a checksum may follow the data. */
  boolean hasChecksum() {
    return this == DEFLATE || this == ZSTANDARD;
  }

  /** Returns the raw bytes of a strip or tile. */
  InputStream decode(InputStream stored) {
    switch (this) {
      case LZW:
        return new LzwStream(stored);
      case DEFLATE:
        return new InflaterInputStream(new BufferedInputStream(stored));
      case ZSTANDARD:
        return new ZstandardStream(stored);
      case PACK_BITS:
        return new DecoderStream(new BufferedInputStream(stored), new PackBitsDecoder());
      default:
        return stored;
    }
  }
}
