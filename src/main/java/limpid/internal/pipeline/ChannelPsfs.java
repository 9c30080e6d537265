package limpid.internal.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import limpid.LimpidException;
import limpid.Options;
import limpid.Planes;
import limpid.PsfPrepare;
import limpid.internal.grid.Volume;
import limpid.internal.image.Hypervolume;
import limpid.internal.option.PerChannel;
import limpid.internal.option.Settings;
import limpid.internal.psf.Optics;
import limpid.internal.psf.Psf;
import limpid.internal.psf.PsfGenerator;
import limpid.internal.psf.PsfPreparer;

/** The PSF of each channel of an image: from a PSF image, from the optics, or none. */
public final class ChannelPsfs {
  /** ImageJ's composites have at most so many. More "channels" in a PSF are its slices. */
  private static final int MOST_CHANNELS = 7;

  final VoxelSize voxel;
  private final Hypervolume source;
  private final Account account;

  /** Null for a channel of transmitted light. */
  private final List<Psf> psfs = new ArrayList<>();

  /** Prepares or computes the PSFs, and tells the account what was done. The PSF may be null. */
  public ChannelPsfs(Hypervolume source, Hypervolume psf, Options options, Account account) {
    this.source = source;
    this.account = account;
    refuseConflicts(psf != null, options);
    voxel = new VoxelSize(source, options, account);
    Options optics = Keys.ofOptics(options);
    if (psf != null) {
      prepare(channelsOf(psf), new Settings(options).choice("psf_prepare", PsfPrepare.AUTO));
    } else if (!optics.asMap().isEmpty()) {
      generate(optics);
    }
    if (psf == null) {
      voxel.noteCubes();
    }
    for (int c = 0; c < psfs.size(); c++) {
      if (psfs.get(c) != null) {
        account.describe(psfs.get(c), c, psfs.size());
      }
    }
  }

  /** Refuses options that contradict the presence or absence of a PSF image. */
  static void refuseConflicts(boolean hasPsf, Options options) {
    if (!hasPsf && options.asMap().containsKey("psf_prepare")) {
      throw new LimpidException("The option 'psf_prepare' has no effect without 'psf'.");
    }
    Set<String> optics = Keys.ofOptics(options).asMap().keySet();
    if (hasPsf && !optics.isEmpty()) {
      throw new LimpidException(
          "Give a PSF image or the optics, not both. Leave out 'psf' or '"
              + optics.iterator().next()
              + "'.");
    }
  }

  /** Returns the image as it is to be restored: plane by plane if the PSF is 2D. */
  public Hypervolume source() {
    if (source.shape().nz == 1
        || psfs.stream().allMatch(Objects::isNull)
        || psfs.stream().anyMatch(psf -> psf != null && psf.volume().shape.nz > 1)) {
      return source;
    }
    account.notes.add("The PSF is 2D, so each plane was restored alone, and is listed as a frame.");
    return source.planeByPlane();
  }

  /** Returns a channel's prepared PSF, or null. */
  public Volume volume(int channel) {
    Psf psf = psfs.isEmpty() ? null : psfs.get(channel % psfs.size());
    return psf == null ? null : psf.volume();
  }

  private void prepare(Hypervolume psf, PsfPrepare how) {
    voxel.compareWith(psf.metadata().scale, psf.shape().nz > 1);
    for (int c = 0; c < psf.channels(); c++) {
      Volume measured = psf.read(c, 0);
      for (Hypervolume view : new Hypervolume[] {source, source.as(Planes.Z)}) {
        if (view.shape().equals(measured.shape) && c < view.channels()) {
          PsfPreparer.refuseImageItself(measured, view.read(c, 0));
        }
      }
      double[] itsVoxel = psf.metadata().scale.micrometres();
      psfs.add(PsfPreparer.prepare(measured, itsVoxel, source.shape(), voxel.micrometres, how));
    }
  }

  private Hypervolume channelsOf(Hypervolume declared) {
    Hypervolume psf = declared;
    boolean fits = psf.channels() == 1 || psf.channels() == source.channels();
    if (psf.frames() > 1 || (!fits && psf.channels() > MOST_CHANNELS)) {
      psf = psf.as(Planes.Z);
      account.notes.add("The PSF's planes were read as slices.");
    }
    if (psf.frames() > 1) {
      throw new LimpidException("The PSF has " + psf.frames() + " frames. Give just one of them.");
    }
    if (psf.channels() != 1 && psf.channels() != source.channels()) {
      throw new LimpidException(
          "The PSF has "
              + psf.channels()
              + " channels, and the image has "
              + source.channels()
              + ". Give a PSF with one channel, or with one for each of the image's.");
    }
    return psf;
  }

  private void generate(Options optics) {
    if (FileOptics.isAsked(optics)) {
      for (Optics own : FileOptics.of(source, optics, account)) {
        psfs.add(own == null ? null : PsfGenerator.forImage(own, voxel.required(), source.shape()));
      }
      return;
    }
    for (Options ofChannel :
        PerChannel.split(optics, PerChannel.count(optics) > 1 ? source.channels() : 1)) {
      psfs.add(PsfGenerator.forImage(Optics.read(ofChannel), voxel.required(), source.shape()));
    }
  }
}
