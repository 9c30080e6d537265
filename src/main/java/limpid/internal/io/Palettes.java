package limpid.internal.io;

import ij.process.LUT;

/** Tells a palette that colours intensities from one that numbers the colours of a picture. */
final class Palettes {
  private static final int LEVELS = 256;

  /** Red, green and blue may each go up, down and up again; a rainbow takes two thirds of this. */
  private static final int MOST_TRAVEL = 3 * 3 * 255;

  private Palettes() {}

  /** Converts a TIFF's colour map: all reds, all greens, then all blues, each of 16 bits. */
  static LUT fromColorMap(long[] map) {
    int levels = map.length / 3;
    byte[][] colours = new byte[3][LEVELS];
    for (int i = 0; i < 3 * LEVELS; i++) {
      colours[i / LEVELS][i % LEVELS] =
          (byte) (map[i / LEVELS * levels + Math.min(i % LEVELS, levels - 1)] >> 8);
    }
    return new LUT(colours[0], colours[1], colours[2]);
  }

  /** Refuses a palette that jumps about, since an average of its indices means nothing. */
  static void requireScale(LUT palette) throws UnreadableException {
    int travel = 0;
    for (int i = 1; i < palette.getMapSize(); i++) {
      travel += Math.abs(palette.getRed(i) - palette.getRed(i - 1));
      travel += Math.abs(palette.getGreen(i) - palette.getGreen(i - 1));
      travel += Math.abs(palette.getBlue(i) - palette.getBlue(i - 1));
    }
    if (travel > MOST_TRAVEL) {
      throw UnreadableException.because(
          "holds numbered colours, not intensities. Convert it to RGB or to grey levels"
              + " (in Fiji, Image > Type > RGB Color).");
    }
  }
}
