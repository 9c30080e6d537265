package limpid.internal.io;

import ij.process.LUT;
import java.util.Arrays;
import limpid.internal.file.UnreadableException;

/** Tells a palette that colours intensities from one that numbers the colours of a picture. */
final class Palettes {
  private static final int LEVELS = 256;

  /** Red, green and blue may each go up, down and up again; a rainbow takes two thirds of this. */
  private static final int MOST_TRAVEL = 3 * 3 * 255;

  private static final int FEW_COLOURS = 16;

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

  /** Refuses a TIFF's colour map, of any length, that numbers colours. */
  static void requireScale(long[] map) throws UnreadableException {
    int[][] colours = new int[map.length / 3][3];
    for (int i = 0; i < 3 * colours.length; i++) {
      colours[i % colours.length][i / colours.length] = (int) (map[i] >> 8);
    }
    requireScale(colours);
  }

  /** Refuses a LUT that numbers colours. */
  static void requireScale(LUT palette) throws UnreadableException {
    int[][] colours = new int[palette.getMapSize()][];
    Arrays.setAll(
        colours, i -> new int[] {palette.getRed(i), palette.getGreen(i), palette.getBlue(i)});
    requireScale(colours);
  }

  /**
   * An average of indices means nothing where the colours jump about. A few entries cannot travel
   * far, so there each of red, green and blue must go one way.
   */
  private static void requireScale(int[][] colours) throws UnreadableException {
    // Writers pad a short palette with its last colour, or with black.
    int used = colours.length;
    while (used > 1
        && (Arrays.equals(colours[used - 1], colours[used - 2])
            || Arrays.equals(colours[used - 1], new int[3]))) {
      used--;
    }
    long travel = 0;
    int direct = 0;
    for (int c = 0; c < 3; c++) {
      for (int i = 1; i < used; i++) {
        travel += Math.abs(colours[i][c] - colours[i - 1][c]);
      }
      direct += Math.abs(colours[used - 1][c] - colours[0][c]);
    }
    if (travel > (used <= FEW_COLOURS ? direct : MOST_TRAVEL)) {
      throw UnreadableException.because(
          "holds numbered colours, not intensities. Convert it to RGB or to grey levels"
              + " (in Fiji, Image > Type > RGB Color).");
    }
  }
}
