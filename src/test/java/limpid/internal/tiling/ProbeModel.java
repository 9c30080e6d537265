package limpid.internal.tiling;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import limpid.Options;
import limpid.Progress;
import limpid.internal.finding.Findings;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.model.Model;
import limpid.internal.model.Restoration;

/** A model whose result is known exactly, and which remembers what it was given. */
final class ProbeModel implements Model {
  private static final int BYTES_PER_VOXEL = 56;

  final List<Volume> inputs = new ArrayList<>();
  final List<Options> options = new ArrayList<>();
  private final UnaryOperator<Volume> effect;

  ProbeModel(UnaryOperator<Volume> effect) {
    this.effect = effect;
  }

  @Override
  public String key() {
    return "probe";
  }

  @Override
  public Restoration restore(Volume image, Volume psf, Options given, Progress progress) {
    inputs.add(image);
    options.add(given);
    boolean choosing = !given.asMap().containsKey("lambda");
    Findings findings = new Findings();
    findings.warn(choosing ? "Odd noise." : inputs.size() + " hot pixels.");
    return new Restoration(effect.apply(image), given.lambda(7), new ArrayList<>(), true)
        .figure("lambda", 7)
        .figure("data_term", inputs.size())
        .with(findings);
  }

  @Override
  public long bytesNeeded(Shape image, Volume psf, Options given) {
    return BYTES_PER_VOXEL * image.voxels();
  }

  /** Runs a plan on a volume in memory, into another. */
  static Restoration run(Plan plan, Volume image, Volume result) {
    Sink sink =
        (part, x0, y0, z0) -> {
          Volume.Formula sum = (x, y, z) -> part.get(x, y, z) + result.get(x0 + x, y0 + y, z0 + z);
          result.paste(Volume.of(part.shape, sum), x0, y0, z0);
        };
    return new Tiles(plan, image::crop, sink, null).restore(false, Progress.NONE);
  }
}
