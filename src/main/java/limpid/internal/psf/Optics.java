package limpid.internal.psf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import limpid.LimpidException;
import limpid.Microscope;
import limpid.Options;
import limpid.PsfModel;
import limpid.internal.option.Settings;

/** A microscope's optics for one channel, checked. Lengths are in micrometres. */
public final class Optics {
  /** The usual immersion media, with their refractive indices. */
  private enum Medium {
    AIR(1.0),
    WATER(1.333),
    SILICONE(1.406),
    GLYCEROL(1.456),
    OIL(1.518);

    final double index;

    Medium(double index) {
      this.index = index;
    }
  }

  /** The options that describe optics. */
  public static final List<String> KEYS =
      Collections.unmodifiableList(
          Arrays.asList(
              "na",
              "wavelength",
              "immersion",
              "microscope",
              "psf_model",
              "pinhole",
              "excitation",
              "depth",
              "sample_index"));

  private static final double NANOMETRE = 1e-3;

  /** Excitation over emission for green dyes: 488 and 920 nm against 525 nm. */
  private static final double ONE_PHOTON_RATIO = 0.93;

  private static final double TWO_PHOTON_RATIO = 1.75;

  /** From here up, the one wavelength given for two-photon imaging is the laser's. */
  private static final double INFRARED = 0.7;

  final double aperture;
  final double emission;
  final double excitation;
  final double immersion;
  final Microscope microscope;
  final PsfModel model;

  /** The pinhole's diameter in Airy units. */
  final double pinhole;

  final double depth;
  final double sampleIndex;
  final List<String> notes = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();

  /** A warning for where the guessed immersion matters, or null. */
  String guessedImmersion;

  private Optics(Options options) {
    Settings settings = new Settings(options.with("immersion", null));
    aperture =
        settings
            .checked("na", na -> na >= 0.01 && na <= 1.7, "a numerical aperture from 0.01 to 1.7")
            .orElseThrow(() -> missing("na", "the numerical aperture, as on the objective"));
    if (!settings.has("wavelength")) {
      throw missing("wavelength", "the emission wavelength in nm");
    }
    emission = wavelength(settings, "wavelength");
    immersion = immersion(options.asMap().get("immersion"));
    microscope = settings.choice("microscope", Microscope.WIDEFIELD);
    model = settings.choice("psf_model", PsfModel.GIBSON_LANNI);
    excitation = microscope == Microscope.WIDEFIELD ? emission : excitation(settings);
    pinhole =
        microscope == Microscope.CONFOCAL
            ? settings.checked("pinhole", d -> d > 0 && d <= 20, "above 0 and at most 20").orElse(1)
            : 0;
    depth =
        model == PsfModel.GIBSON_LANNI
            ? settings.checked("depth", d -> d >= 0 && d <= 2000, "from 0 to 2000 um").orElse(0)
            : 0;
    if (model == PsfModel.GIBSON_LANNI && settings.has("sample_index") && !settings.has("depth")) {
      throw missing("depth", "the distance from the coverslip in um, since 'sample_index' is set");
    }
    sampleIndex =
        model == PsfModel.GIBSON_LANNI
            ? settings
                .checked("sample_index", n -> n >= 1 && n <= 2, "a refractive index from 1 to 2")
                .orElse(Medium.WATER.index)
            : immersion;
    settings.refuseUnread("a " + Settings.label(microscope) + " " + Settings.label(model) + " PSF");
  }

  /** Reads the {@link #KEYS}, and refuses any that would have no effect. */
  public static Optics read(Options options) {
    return new Optics(options);
  }

  /** Returns the aperture that light passes: none beyond total reflection reaches a depth. */
  double usefulAperture() {
    return depth > emission ? Math.min(aperture, sampleIndex) : aperture;
  }

  /** Returns the wavelength that sets the PSF's scale. */
  double mainWavelength() {
    return microscope == Microscope.TWO_PHOTON ? excitation : emission;
  }

  /** Returns the full width at half maximum of the Airy pattern. */
  double airyWidth() {
    return 0.5145 * mainWavelength() / usefulAperture();
  }

  /** Returns the same along the axis, without aberration. */
  double axialWidth() {
    double paraxial = aperture * aperture / (2 * immersion);
    return 0.886 * mainWavelength() / (model == PsfModel.BORN_WOLF ? paraxial : sag());
  }

  /** Returns the largest pixel (axis 0 or 1) or step (axis 2) that keeps every frequency. */
  public double nyquist(int axis) {
    double waves = microscope == Microscope.CONFOCAL ? 1 / emission + 1 / excitation : 1 / emission;
    double bandwidth = axis == 2 ? sag() : 2 * aperture;
    return 0.5 / (bandwidth * (microscope == Microscope.TWO_PHOTON ? 2 / excitation : waves));
  }

  /** Returns n (1 - cos alpha): the path that the marginal ray loses for each unit of defocus. */
  private double sag() {
    return immersion - Math.sqrt(immersion * immersion - aperture * aperture);
  }

  private double excitation(Settings settings) {
    if (settings.has("excitation")) {
      return wavelength(settings, "excitation");
    }
    if (microscope == Microscope.CONFOCAL || emission >= INFRARED) {
      double assumed = microscope == Microscope.CONFOCAL ? ONE_PHOTON_RATIO * emission : emission;
      notes.add(Psf.text("The laser's wavelength is taken as %.0f nm.", assumed / NANOMETRE));
      return assumed;
    }
    warnings.add(
        Psf.text(
            "A two-photon PSF depends on the laser, which is taken as %.0f nm. Give 'excitation'.",
            TWO_PHOTON_RATIO * emission / NANOMETRE));
    return TWO_PHOTON_RATIO * emission;
  }

  private double immersion(Object given) {
    if (given == null) {
      Medium guess = aperture < 0.96 ? Medium.AIR : aperture < 1.24 ? Medium.WATER : Medium.OIL;
      guessedImmersion =
          "The immersion is taken to be "
              + Settings.label(guess)
              + ", from the numerical aperture. It sets the PSF's length: give 'immersion'.";
      return checkedAgainstAperture(guess.index);
    }
    String text = given.toString().trim().toLowerCase(Locale.ROOT);
    for (Medium medium : Medium.values()) {
      if (Settings.label(medium).equals(text)) {
        return checkedAgainstAperture(medium.index);
      }
    }
    if (!text.matches("1([.,]\\d*)?")) {
      throw new LimpidException(
          "The option 'immersion' must be air, water, silicone, glycerol, oil or a refractive"
              + " index such as 1.515, not '"
              + given
              + "'.");
    }
    return checkedAgainstAperture(Double.parseDouble(text.replace(',', '.')));
  }

  private double checkedAgainstAperture(double index) {
    if (aperture >= index) {
      throw new LimpidException(
          Psf.text(
              "A numerical aperture of %s needs an immersion of higher refractive index than %s."
                  + " Check 'na' and 'immersion'.",
              aperture, index));
    }
    return index;
  }

  private static double wavelength(Settings settings, String key) {
    return NANOMETRE
        * settings
            .checked(key, nm -> nm >= 200 && nm <= 2500, "in nm, from 200 to 2500")
            .getAsDouble();
  }

  private static LimpidException missing(String key, String meaning) {
    return new LimpidException("A PSF from the optics needs '" + key + "': " + meaning + ".");
  }
}
