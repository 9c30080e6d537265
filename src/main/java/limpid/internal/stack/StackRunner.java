package limpid.internal.stack;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import limpid.Iteration;
import limpid.LimpidException;
import limpid.Options;
import limpid.Progress;
import limpid.internal.command.Host;
import limpid.internal.grid.Volume;
import limpid.internal.model.Model;
import limpid.internal.model.Restoration;
import limpid.internal.report.Report;

/** Restores each channel and frame of a hyperstack on its own, and reports on each. */
public final class StackRunner implements AutoCloseable {
  private static final int SAMPLE_FRAMES = 3;

  private final Hyperstack source;
  private final List<Volume> psfs;
  private final Host host;
  private final VolumeStep step;

  /**
   * Prepares a run.
   *
   * @param psfs a prepared PSF, or null, for each channel
   * @param tile a tile's side, or null to tile only as memory needs
   */
  public StackRunner(Hyperstack source, Model model, List<Volume> psfs, Integer tile, Host host) {
    this.source = source;
    this.psfs = psfs;
    this.host = host;
    step = new VolumeStep(source, model, tile, host.destination());
  }

  /** Returns the options for each channel, with all estimates fixed from a few of its frames. */
  public List<Options> choose(Options options) {
    int count = Math.min(SAMPLE_FRAMES, source.frames());
    List<Integer> frames = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      frames.add((int) ((i + 0.5) * source.frames() / count));
    }
    List<Options> chosen = new ArrayList<>();
    for (int c = 0; c < source.channels(); c++) {
      Progress progress = follow("Choosing parameters", c, frames.get(0), c, source.channels());
      chosen.add(step.choose(c, frames, psfs.get(c), options, progress));
    }
    return chosen;
  }

  /** Returns the warnings of {@link #choose}, which {@link #restore} also reports. */
  public List<String> warningsOfChoice() {
    return step.warningsOfChoice();
  }

  /** Restores every volume with its channel's options. */
  public ImagePlus restore(List<Options> perChannel, Report report) {
    int total = source.channels() * source.frames();
    VolumeWarnings warnings = new VolumeWarnings(total);
    for (int done = 0; done < total; done++) {
      int channel = done % source.channels();
      int frame = done / source.channels();
      String place = place(channel, frame);
      host.checkCancelled();
      Progress progress = follow(("Restoring " + place).trim(), channel, frame, done, total);
      Restoration restoration;
      try {
        restoration =
            step.restore(channel, frame, psfs.get(channel), perChannel.get(channel), progress);
      } catch (LimpidException e) {
        throw done == 0 ? e : new LimpidException("In " + place + ": " + e.getMessage(), e);
      }
      report.volume(channel + 1, frame + 1, figures(restoration));
      restoration.warnings().forEach(warning -> warnings.add(place, warning));
    }
    warnings.sentences().forEach(report::warn);
    return step.result();
  }

  /** Returns the normalised residuals of {@link #restore}, or null if none were asked for. */
  public ImagePlus residuals() {
    return step.residuals();
  }

  @Override
  public void close() {
    step.close();
  }

  /** The report's fixed keys come first, and are null where a model has no such figure. */
  private static Map<String, Object> figures(Restoration restoration) {
    Map<String, Object> figures = new LinkedHashMap<>();
    for (String key : new String[] {"lambda", "tau", "data_term", "seminorm"}) {
      figures.put(key, null);
    }
    figures.put("iterations", restoration.history().size());
    figures.put("converged", restoration.converged());
    for (String key : new String[] {"gain", "offset", "read_noise", "seconds"}) {
      figures.put(key, null);
    }
    figures.putAll(restoration.figures());
    return figures;
  }

  private String place(int channel, int frame) {
    List<String> parts = new ArrayList<>();
    if (source.channels() > 1) {
      parts.add("channel " + (channel + 1));
    }
    if (source.frames() > 1) {
      parts.add("frame " + (frame + 1));
    }
    return String.join(", ", parts);
  }

  private Progress follow(String status, int channel, int frame, int done, int total) {
    host.progress(status, (double) done / total);
    return new Progress() {
      @Override
      public void iterated(Iteration iteration) {
        host.iterated(channel + 1, frame + 1, iteration);
        host.progress(status, (done + iteration.fractionDone()) / total);
      }

      @Override
      public boolean isCancelled() {
        return host.isCancelled();
      }
    };
  }
}
