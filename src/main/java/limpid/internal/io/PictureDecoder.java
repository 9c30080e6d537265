package limpid.internal.io;

import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import java.awt.Rectangle;
import java.awt.image.Raster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import javax.imageio.IIOException;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import limpid.internal.file.UnreadableException;

/**
 * Decodes pictures with ImageIO. Measurements do not go this way, since its TIFF reader prepares
 * pixels for display.
 */
final class PictureDecoder {
  private PictureDecoder() {}

  /** Reads a region of one sample of a TIFF page with JPEG or fax compression. */
  static void readTiff(Path file, int page, int sample, int x0, int y0, float[][] rows)
      throws IOException {
    ImageReader reader = new TIFFImageReaderSpi().createReaderInstance(null);
    Raster raster = read(reader, file, page, new Rectangle(x0, y0, rows[0].length, rows.length));
    if (sample >= raster.getNumBands()) {
      throw UnreadableException.damaged("a plane lacks one of its colours");
    }
    for (int y = 0; y < rows.length; y++) {
      raster.getSamples(0, y, rows[y].length, 1, sample, rows[y]);
    }
  }

  /** Reads a region, or all for null, and refuses data that ends early or is corrupt. */
  static Raster read(ImageReader reader, Path file, int page, Rectangle region) throws IOException {
    boolean[] corrupt = {false};
    reader.addIIOReadWarningListener(
        (source, warning) ->
            corrupt[0] |=
                warning.toLowerCase(Locale.ROOT).matches("(?s).*(truncat|premature|corrupt).*"));
    try (ImageInputStream input = new FileImageInputStream(file.toFile())) {
      reader.setInput(input);
      if (region == null) {
        requireRoom(reader, page);
      }
      ImageReadParam param = reader.getDefaultReadParam();
      param.setSourceRegion(region);
      Raster raster = reader.read(page, param).getRaster();
      if (corrupt[0]) {
        throw new IIOException("Corrupt data");
      }
      return raster;
    } catch (UnreadableException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      if (e.getCause() instanceof OutOfMemoryError) {
        throw Limits.tooLarge();
      }
      if (String.valueOf(e.getMessage()).contains("Unsupported")) {
        throw UnreadableException.needsBioFormats(
            "is a variant of its format that Java cannot decode");
      }
      throw UnreadableException.damaged("its pixels cannot be decoded");
    } finally {
      reader.dispose();
    }
  }

  private static void requireRoom(ImageReader reader, int page) throws IOException {
    long width = reader.getWidth(page);
    long height = reader.getHeight(page);
    Limits.requirePlane(width, height);
    // ImageJ holds colour in four bytes.
    int bits = reader.getImageTypes(page).next().getColorModel().getPixelSize();
    Limits.requireHeap(
        (double) width * height * (bits <= 8 ? 1 : bits <= 16 ? 2 : bits <= 32 ? 4 : 8));
  }
}
