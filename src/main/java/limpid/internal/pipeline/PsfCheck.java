package limpid.internal.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import limpid.Iteration;
import limpid.LimpidException;
import limpid.Options;
import limpid.Progress;
import limpid.PsfFit;
import limpid.PsfPrepare;
import limpid.internal.finding.Finding;
import limpid.internal.finding.Finding.Kind;
import limpid.internal.finding.Finding.Severity;
import limpid.internal.finding.Findings;
import limpid.internal.finding.Memo;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.image.Hypervolume;
import limpid.internal.model.Model;
import limpid.internal.option.Settings;
import limpid.internal.psf.Correction;
import limpid.internal.psf.PsfFamily;

/** Has each channel's PSF tested against the image, once for all its tiles and frames. */
final class PsfCheck {
  static final List<String> KEYS = Arrays.asList("psf_fit", "psf_correction", "psf_used");

  /** The part that is read: enough to calibrate the noise, and to choose a sample from. */
  private static final Shape STACK_PART = new Shape(128, 128, 40);

  private static final Shape PLANE_PART = new Shape(512, 512, 1);

  /** The part is the most varied of at most so many places along each axis. */
  private static final int PLACES = 4;

  /** The test polls once an iteration, and is taken to be half done after so many. */
  private static final double POLLS_TO_HALF = 50;

  private final Model model;
  private final Options options;
  private final Caller caller;
  private final Account account;
  private final boolean refines;
  private final boolean isAskedFor;
  private final List<Correction> given = new ArrayList<>();
  private final List<Correction> used = new ArrayList<>();

  /** Reads the options. A model that fits no PSF refuses them itself. */
  PsfCheck(Model model, Options options, boolean hasPsfImage, Caller caller, Account account) {
    this.model = model;
    this.options = options;
    this.caller = caller;
    this.account = account;
    Settings settings =
        new Settings(Keys.select(options, key -> KEYS.contains(key) && model.fitsPsf()));
    if (!hasPsfImage && Keys.ofOptics(options).asMap().isEmpty()) {
      settings.refuseUnread("a run without 'psf' or the optics");
    }
    isAskedFor = settings.flag("psf_used", false);
    boolean asItIs =
        new Settings(options).choice("psf_prepare", PsfPrepare.AUTO) == PsfPrepare.NONE;
    refines = settings.choice("psf_fit", asItIs ? PsfFit.NONE : PsfFit.AUTO) == PsfFit.AUTO;
    if (refines && asItIs) {
      throw new LimpidException(
          "The option 'psf_fit' cannot be auto where 'psf_prepare' is none. Leave one out.");
    }
    if (settings.has("psf_correction")) {
      if (settings.has("psf_fit")) {
        throw new LimpidException(
            "The option 'psf_fit' has no effect beside 'psf_correction'. Leave it out.");
      }
      for (String text : options.asMap().get("psf_correction").toString().split(";", -1)) {
        given.add(Correction.parse(text));
      }
      if (given.stream()
          .flatMap(it -> it.terms().stream())
          .anyMatch(term -> term.isOfImage() != hasPsfImage)) {
        throw new LimpidException(
            "The option 'psf_correction' takes scale-xy, scale-z and cone for a PSF image, and its other terms for the optics.");
      }
    }
  }

  /** Tells whether the PSFs are to be an output. */
  boolean isAskedFor() {
    return isAskedFor;
  }

  /** Corrects the PSFs as the options or the image say. */
  void run(Hypervolume source, ChannelPsfs psfs, List<Options> ofModel) {
    if (given.size() > 1 && given.size() != source.channels()) {
      throw new LimpidException(
          "The option 'psf_correction' needs one value, or one for each of the "
              + source.channels()
              + " channel(s).");
    }
    for (int c = 0; c < source.channels(); c++) {
      PsfFamily family = psfs.family(c);
      Correction correction = Correction.NONE;
      if (family != null) {
        correction =
            given.isEmpty() ? test(source, c, psfs, ofModel.get(c)) : given.get(c % given.size());
        psfs.correct(c, correction);
      }
      used.add(family == null ? null : correction);
    }
  }

  private Correction test(Hypervolume source, int channel, ChannelPsfs psfs, Options ofModel) {
    Progress progress = follow(channel, source.channels());
    PsfFamily family = psfs.family(channel);
    Volume part = part(source, channel);
    Findings findings = new Findings();
    Correction found =
        Memo.recall(
            Correction.class,
            findings,
            () -> model.checkPsf(part, family, ofModel, progress, findings),
            part,
            psfs.volume(channel),
            ofModel,
            options);
    if (!found.equals(Correction.NONE)) {
      String evidence = "The image contradicts the PSF: " + family.explain(found) + ". ";
      boolean onlyCone = found.terms().equals(EnumSet.of(Correction.Term.CONE));
      findings.add(
          refines
              ? Finding.warning(evidence + "The PSF was refined to match; 'psf_used' shows it.")
              : Finding.of(
                  Kind.WRONG_PSF,
                  onlyCone ? Severity.CHECK : Severity.UNRELIABLE,
                  evidence + "Give a better PSF, or set 'psf_fit' to auto."));
    }
    account.findings.addAll(findings, Account.where(channel, source.channels()));
    return refines ? found : Correction.NONE;
  }

  /** How long a fit takes is not known before, so the share done only nears its end. */
  private Progress follow(int channel, int channels) {
    caller.status(Caller.TESTING, (double) channel / channels);
    return new Progress() {
      private int polls;

      @Override
      public void iterated(Iteration iteration) {}

      @Override
      public boolean isCancelled() {
        polls++;
        caller.status(Caller.TESTING, (channel + polls / (polls + POLLS_TO_HALF)) / channels);
        return caller.isCancelled();
      }
    };
  }

  private Volume part(Hypervolume source, int channel) {
    Shape whole = source.shape();
    Shape size =
        Shape.of(
            axis ->
                Math.min(whole.size(axis), (whole.nz > 1 ? STACK_PART : PLANE_PART).size(axis)));
    Shape places = Shape.of(axis -> Math.min(PLACES, (whole.size(axis) - 1) / size.size(axis) + 1));
    int frame = source.frames() / 2;
    int[] best = new int[3];
    double most = -1;
    for (int i = 0; places.voxels() > 1 && i < places.voxels(); i++) {
      caller.checkCancelled();
      int[] at = {i % places.nx, i / places.nx % places.ny, i / places.nx / places.ny};
      Arrays.setAll(
          at,
          axis ->
              (int)
                  ((long) (whole.size(axis) - size.size(axis))
                      * at[axis]
                      / Math.max(1, places.size(axis) - 1)));
      double variation = 0;
      for (int z = size.nz / 8; z < size.nz; z += Math.max(1, size.nz / 4)) {
        variation +=
            variation(
                source.read(
                    channel, frame, at[0], at[1], at[2] + z, new Shape(size.nx, size.ny, 1)));
      }
      best = variation > most ? at : best;
      most = Math.max(most, variation);
    }
    return source.read(channel, frame, best[0], best[1], best[2], size);
  }

  /** Returns the sum of the steps between neighbours, in which a few wild pixels count little. */
  private static double variation(Volume plane) {
    double sum = 0;
    for (float[] row : plane.rows) {
      for (int x = 2; x < row.length; x += 2) {
        sum += Float.isFinite(row[x] - row[x - 2]) ? Math.abs(row[x] - row[x - 2]) : 0;
      }
    }
    return sum;
  }

  /** Adds a channel's correction to the figures of one of its volumes. */
  void describe(int channel, Map<String, Object> figures) {
    if (!used.isEmpty() && used.get(channel) != null) {
      figures.put("psf_correction", used.get(channel).toString());
    }
  }

  /** Returns options with which other images get the same PSFs, untested. */
  Options fixIn(Options chosen) {
    if (used.stream().allMatch(Objects::isNull)) {
      return chosen;
    }
    String text =
        used.stream().map(it -> Objects.toString(it, "none")).collect(Collectors.joining(";"));
    return chosen.with("psf_fit", null).with("psf_correction", text);
  }
}
