package limpid.internal.io;

import io.airlift.compress.zstd.ZstdInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipException;
import limpid.internal.file.UnreadableException;

/** Decodes Zstandard, and reports corrupt data as the other decoders do. */
final class ZstandardStream extends FilterInputStream {
  ZstandardStream(InputStream stored) {
    super(new ZstdInputStream(stored));
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] bytes, int start, int most) throws IOException {
    try {
      return in.read(bytes, start, most);
    } catch (IOException | RuntimeException e) {
      if (String.valueOf(e.getMessage()).contains("Window size too large")) {
        throw UnreadableException.because(
            "has a Zstandard window over 8 MB. Save it at a level below 20.");
      }
      throw new ZipException("Bad Zstandard data");
    }
  }
}
