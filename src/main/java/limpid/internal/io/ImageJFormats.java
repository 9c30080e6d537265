package limpid.internal.io;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.io.FileInfo;
import ij.io.Opener;
import ij.plugin.AVI_Reader;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.StringTokenizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipFile;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import limpid.internal.file.UnreadableException;

/** Opens the formats other than TIFF with ImageJ, which alone would pad a short file with zeros. */
final class ImageJFormats {
  private static final String NOT_FOR_IMAGEJ =
      "is damaged, or is a variant that ImageJ cannot read";
  private static final String NETPBM_NUMBER = "(?:\\s|#[^\\n]*+\\n)++(\\d{1,9})";
  private static final Pattern NETPBM_HEADER =
      Pattern.compile("P([2356])" + NETPBM_NUMBER + NETPBM_NUMBER + NETPBM_NUMBER + "\\s");

  private static final int NETPBM_HEADER_BYTES = 1 << 16;
  private static final List<Integer> TYPES =
      Arrays.asList(
          Opener.PNG,
          Opener.JPEG,
          Opener.GIF,
          Opener.BMP,
          Opener.ZIP,
          Opener.PGM,
          Opener.AVI,
          Opener.FITS,
          Opener.DICOM);

  private ImageJFormats() {}

  static SeriesReader reader(Path file) throws IOException {
    int type = new Opener().getFileType(file.toAbsolutePath().toString());
    if (!TYPES.contains(type)) {
      throw UnreadableException.needsBioFormats(
          "is not an image, or is in a microscope vendor's format");
    }
    return (series, mostBytesInMemory) -> open(file, type);
  }

  private static ImagePlus open(Path file, int type) throws IOException {
    String path = file.toAbsolutePath().toString();
    switch (type) {
      case Opener.PNG:
      case Opener.JPEG:
      case Opener.GIF:
      case Opener.BMP:
        requireWholePicture(file);
        break;
      case Opener.ZIP:
        requireZippedImage(file);
        break;
      case Opener.PGM:
        requireWholeNetpbm(file);
        break;
      case Opener.AVI:
        Limits.requireHeap((double) Files.size(file));
        return openMovie(file);
      default:
        Limits.requireHeap((double) Files.size(file));
    }
    ImagePlus image = openQuietly(path);
    if (image == null || image.getWidth() < 1 || image.getHeight() < 1) {
      throw UnreadableException.needsBioFormats(NOT_FOR_IMAGEJ);
    }
    if (Files.size(file) < leastBytes(image, type)) {
      throw UnreadableException.truncated();
    }
    if (image.getType() == ImagePlus.COLOR_256) {
      Palettes.requireScale(image.getProcessor().getLut());
    }
    return image;
  }

  /** The redirection is one switch for all threads. */
  private static synchronized ImagePlus openQuietly(String path) {
    boolean redirected = IJ.redirectingErrorMessages();
    IJ.redirectErrorMessages(true);
    try {
      return new Opener().openImage(path);
    } catch (RuntimeException e) {
      return null;
    } finally {
      IJ.redirectErrorMessages(redirected);
    }
  }

  private static long leastBytes(ImagePlus image, int type) {
    long pixels = (long) image.getWidth() * image.getHeight() * image.getStackSize();
    FileInfo layout = image.getOriginalFileInfo();
    if ((type == Opener.FITS || type == Opener.DICOM) && layout != null) {
      return layout.getOffset() + pixels * layout.getBytesPerPixel();
    }
    return 0;
  }

  /** ImageJ would open only the first entry, and would put selections into its ROI Manager. */
  private static void requireZippedImage(Path file) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      if (zip.size() != 1 || !zip.entries().nextElement().getName().matches("(?s).*\\.(tif|dcm)")) {
        throw UnreadableException.because("does not hold exactly one image. Unpack it.");
      }
      Limits.requireHeap((double) zip.entries().nextElement().getSize());
    }
  }

  /** The opener would show a dialog, and would keep the frames before an error. */
  private static ImagePlus openMovie(Path file) throws IOException {
    try (RandomAccessFile riff = new RandomAccessFile(file.toFile(), "r")) {
      riff.seek(4);
      if (Integer.toUnsignedLong(Integer.reverseBytes(riff.readInt())) > riff.length() - 8) {
        throw UnreadableException.truncated();
      }
    }
    AVI_Reader reader = new AVI_Reader();
    ImageStack frames = reader.makeStack(file.toString(), 1, 0, false, false, false);
    if (frames == null || frames.size() == 0 || reader.getErrorText() != null) {
      throw UnreadableException.needsBioFormats(NOT_FOR_IMAGEJ);
    }
    ImagePlus movie = new ImagePlus(file.getFileName().toString(), frames);
    movie.setDimensions(1, 1, frames.size());
    return movie;
  }

  private static void requireWholeNetpbm(Path file) throws IOException {
    String text;
    try (TiffFile bytes = new TiffFile(file)) {
      text =
          StandardCharsets.ISO_8859_1
              .decode(bytes.read(0, Math.min(bytes.length, NETPBM_HEADER_BYTES)))
              .toString();
    }
    Matcher header = NETPBM_HEADER.matcher(text);
    if (text.startsWith("P1") || text.startsWith("P4")) {
      throw UnreadableException.because("has one bit a pixel. Give a grey or colour image.");
    }
    if (!header.lookingAt()) {
      throw UnreadableException.damaged("its header is malformed");
    }
    int kind = Integer.parseInt(header.group(1));

    double samples = Double.parseDouble(header.group(2)) * Double.parseDouble(header.group(3));
    samples *= kind % 3 == 0 ? 3 : 1;
    int sampleBytes = Integer.parseInt(header.group(4)) > 255 ? 2 : 1;
    long stored = Files.size(file) - header.end();
    if (stored < samples * (kind > 4 ? sampleBytes : 1)) {
      throw UnreadableException.truncated();
    }
    Limits.requirePlane(Long.parseLong(header.group(2)), Long.parseLong(header.group(3)));
    Limits.requireHeap(
        Math.max((double) stored, samples * sampleBytes * (kind % 3 == 0 ? 4.0 / 3 : 1)));
    if (kind < 4) {
      String data = new String(Files.readAllBytes(file), StandardCharsets.ISO_8859_1);
      if (new StringTokenizer(data.substring(header.end())).countTokens() < samples) {
        throw UnreadableException.truncated();
      }
    }
  }

  private static void requireWholePicture(Path file) throws IOException {
    try (ImageInputStream input = new FileImageInputStream(file.toFile())) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(input);
      if (!readers.hasNext()) {
        throw UnreadableException.damaged("it does not begin as a picture does");
      }
      PictureDecoder.read(readers.next(), file, 0, null);
    }
  }
}
