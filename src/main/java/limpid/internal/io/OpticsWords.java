package limpid.internal.io;

import java.util.Arrays;
import java.util.regex.Pattern;

/** The words by which files name microscopes, media and transmitted light. */
final class OpticsWords {
  /** A pattern, then its label for the option {@code microscope}. The first that is found wins. */
  private static final String[][] MICROSCOPES = {
    {"spinning", "spinning-disk"},
    {"\\bsted\\b", "sted"},
    {"spim|light.?sheet", "light-sheet"},
    {"(multi|two).?photon|second.?harmonic", "two-photon"},
    {"slit.?scan", "slit-scan"},
    {"swept.?field", "swept-field"},
    {"confocal|laser.?scan", "confocal"},
    {"tirf|total.?internal", "TIRF"},
    {"structured.?illumination", "structured illumination"},
    {"wide.?field", "widefield"}
  };

  private static final String[][] MEDIA = {
    {"silicon|\\bsil\\b", "silicone"},
    {"glyc", "glycerol"},
    {"\\boil", "oil"},
    {"water", "water"},
    {"\\b(air|dry)\\b", "air"}
  };

  private static final Pattern TRANSMITTED =
      Pattern.compile(
          "(?i)((tl|dia)[ _-])?(bright.?field|bf|trans(mitted|mission)?( light)?|dic|phase( ?contrast)?|dark.?field"
              + "|hoffmanmodulation|obliqueillumination|polarizedlight|t.?pmt|esid|td|tl)(-t\\d)?");

  private OpticsWords() {}

  /** Returns the label of a kind of microscope, or null. */
  static String microscope(String words) {
    return find(MICROSCOPES, words);
  }

  /** Returns an immersion medium as the option takes it, or null. */
  static String medium(String words) {
    return find(MEDIA, words);
  }

  /** Tells whether a contrast method, or a channel's whole name, stands for transmitted light. */
  static boolean isTransmitted(String words) {
    return TRANSMITTED.matcher(words).matches();
  }

  /** Returns the value if it is in the range, or else NaN. Files have 0 or -1 for "not set". */
  static double within(double value, double least, double most) {
    return value >= least && value <= most ? value : Double.NaN;
  }

  static double aperture(double value) {
    return within(value, 0.01, 1.7);
  }

  static double nanometres(double value) {
    return within(value, 200, 2500);
  }

  /** No immersion has an index below the aperture, which may be NaN: that is the specimen's. */
  static double immersionIndex(double value, double aperture) {
    return value <= aperture ? Double.NaN : within(value, 1, 1.99);
  }

  private static String find(String[][] table, String words) {
    return Arrays.stream(table)
        .filter(row -> Pattern.compile(row[0], Pattern.CASE_INSENSITIVE).matcher(words).find())
        .map(row -> row[1])
        .findFirst()
        .orElse(null);
  }
}
