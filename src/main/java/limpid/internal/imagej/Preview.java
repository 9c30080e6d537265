package limpid.internal.imagej;

import ij.ImagePlus;
import java.awt.Rectangle;
import java.awt.Window;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import limpid.LimpidException;
import limpid.Options;
import limpid.Planes;
import limpid.internal.batch.Digests;
import limpid.internal.command.CommandSpec;
import limpid.internal.command.Forecast;
import limpid.internal.command.LimpidCommand;
import limpid.internal.command.Restores;
import limpid.internal.command.ScriptHost;
import limpid.internal.finding.Memo;
import limpid.internal.option.Numbers;
import limpid.internal.report.Report;
import limpid.internal.stack.Hyperstack;

/**
 * Restores in the background for a dialog: first rough drafts of a part, and then that part as the
 * run will give it. For a small image that is the run itself, which OK takes over. For a large one,
 * the parameters are chosen on the whole, and the run finds the searches done in the memo.
 */
final class Preview implements AutoCloseable {
  private static final long MOST_VOXELS_OF_WHOLE_RUN = 1 << 20;
  private static final int[] DRAFT_ITERATIONS = {12, 48};

  /** A run that is expected to be over sooner gets only the first draft. */
  private static final double SECONDS_FOR_MORE_DRAFTS = 12;

  /** The lambdas of drafts, which have no time for a search: typical ones. */
  private static final String DRAFT_WITHOUT_PSF = "0.5";

  private static final String DRAFT_OF_PLANE = "3";
  private static final String DRAFT_OF_STACK = "30";

  final Memo memo = new Memo();
  private final CommandSpec spec;
  private final ImagePlus image;
  private final ExecutorService worker = background("limpid-preview");
  private volatile PreviewWindow window;
  private volatile Request latest;

  /** Only the worker uses the next five. */
  private FinishedRun run;

  private List<Object> runFor;
  private List<Options> chosen;
  private List<Object> chosenFor;
  private double chosenSharpness;

  Preview(CommandSpec spec, ImagePlus image) {
    this.spec = spec;
    this.image = image;
  }

  /** Returns a thread that does one task after the other, and does not keep ImageJ from ending. */
  static ExecutorService background(String name) {
    return Executors.newSingleThreadExecutor(
        task -> {
          Thread thread = new Thread(task, name);
          thread.setDaemon(true);
          return thread;
        });
  }

  boolean wasUsed() {
    return latest != null;
  }

  void open(Window dialog) {
    if (window == null) {
      window =
          new PreviewWindow(
              dialog,
              () -> {
                hide();
                cancel();
              });
    }
  }

  void hide() {
    if (window != null) {
      window.close();
      window = null;
    }
  }

  /** Brings an open preview up to date. Work on the same options goes on. */
  void follow(Map<String, String> options) {
    if (window == null) {
      return;
    }
    if (image.getProcessor() == null || image.isLocked()) {
      refuse(new LimpidException("The image is closed, or in use by another command."));
      return;
    }
    if (latest == null || !latest.asks(options) || latest.host.wasCancelled()) {
      cancel();
      latest = new Request(options);
    }
    Request request = latest;
    PreviewWindow target = window;
    request.host.divert(target::progress);
    int number = request.asked.incrementAndGet();
    worker.execute(
        () -> {
          if (number == request.asked.get()) {
            request.serve(target);
          }
        });
  }

  /** Says why there is no preview of the present entries. */
  void refuse(LimpidException reason) {
    cancel();
    if (window != null) {
      window.state("No preview. " + Wording.of(spec, reason));
    }
  }

  /** Returns the run of those options if the preview has made it or is making it, and else null. */
  FinishedRun takeOver(Map<String, String> options) {
    Request request = latest;
    if (request == null) {
      return null;
    }
    boolean waits = request.asks(options) && request.runsWhole && !request.host.wasCancelled();
    if (waits) {
      request.host.divert(null);
    } else {
      cancel();
    }
    FinishedRun done = CompletableFuture.supplyAsync(() -> finished(options), worker).join();
    if (waits && request.host.wasCancelled()) {
      throw new CancellationException();
    }
    return done;
  }

  private FinishedRun finished(Map<String, String> options) {
    try {
      return run != null && inputs(options, true).equals(runFor) ? run : null;
    } catch (LimpidException leftToTheRun) {
      return null;
    }
  }

  /** Returns all that a run depends on. ImageJ stays in use, so pixels may change at any time. */
  private List<Object> inputs(Map<String, String> options, boolean withPixels) {
    String psf = options.get("psf");
    return Arrays.asList(
        options,
        PreviewPart.selection(image),
        image.getTitle(),
        image.getInfoProperty(),
        image.getCalibration().toString(),
        withPixels ? Digests.of(image) : null,
        psf == null ? null : Digests.of(new ScriptHost().image(psf)));
  }

  private void cancel() {
    if (latest != null) {
      latest.host.cancel();
    }
  }

  @Override
  public void close() {
    cancel();
    worker.shutdown();
  }

  /** The work for one set of entries. */
  private final class Request {
    final DesktopHost host = new DesktopHost(spec.menuLabel());
    final AtomicInteger asked = new AtomicInteger();
    volatile boolean runsWhole;
    private final Map<String, String> options;
    private final Rectangle selection = PreviewPart.selection(image);
    private PreviewWindow target;
    private LimpidCommand command;
    private PreviewPart part;

    Request(Map<String, String> options) {
      this.options = options;
    }

    boolean asks(Map<String, String> others) {
      return options.equals(others) && Objects.equals(selection, PreviewPart.selection(image));
    }

    void serve(PreviewWindow shown) {
      target = shown;
      try (DesktopHost watched = host) {
        watched.checkCancelled();
        target.state("Working on the present entries...");
        command = spec.create(options, host);
        command.setInput("image", image);
        ((Restores) command).check(host);
        part =
            new PreviewPart(
                image,
                value("planes", Planes.class),
                Boolean.TRUE.equals(value("across_time", Boolean.class)));
        target.progress("");
        sharpen();
      } catch (CancellationException replaced) {
        target.progress("Stopped.");
      } catch (RuntimeException | OutOfMemoryError e) {
        target.state("No preview. " + Wording.of(spec, e));
        target.progress("");
      }
    }

    private void sharpen() {
      FinishedRun done = finished(options);
      if (done != null) {
        showWhole(done);
        return;
      }
      boolean isSmall =
          Hyperstack.of(image).selection().size() <= MOST_VOXELS_OF_WHOLE_RUN
              && Hyperstack.of(image).size() <= 16 * MOST_VOXELS_OF_WHOLE_RUN;
      Map<String, String> others = new HashMap<>(options);
      others.remove("sharpness");
      List<Object> basis = inputs(others, isSmall);
      if (!basis.equals(chosenFor)) {
        drafts();
        if (isSmall) {
          runWhole(basis);
          return;
        }
        keep(isRestore() ? memo.during(this::choose) : null, basis);
      }
      showPart();
    }

    private boolean isRestore() {
      return spec.input("sharpness").isPresent();
    }

    private List<Options> choose() {
      return ((Restores) command).choose(host, new Report("", "", Collections.emptyMap()));
    }

    private void keep(List<Options> perChannel, List<Object> basis) {
      chosen = isRestore() ? perChannel : null;
      chosenFor = basis;
      chosenSharpness = sharpness();
    }

    private void runWhole(List<Object> basis) {
      runsWhole = true;
      List<Object> before = inputs(options, true);
      FinishedRun done = memo.during(() -> FinishedRun.of(command, image, host));
      if (before.equals(inputs(options, true))) {
        run = done;
        runFor = before;
        keep(((Restores) command).chosen(), basis);
      }
      showWhole(done);
    }

    private void showWhole(FinishedRun done) {
      show(part.cut(((Restores) done.command).result()), done.report.verdictLine());
      target.progress("This is the result itself: OK opens it at once.");
    }

    private void showPart() {
      LimpidCommand ofPart = forPart(new HashMap<>(options));
      if (chosen != null) {
        ((Restores) ofPart).fix(chosen.stream().map(this::sharpened).collect(Collectors.toList()));
      }
      Report report = ofPart.run(host);
      Object lambda = report.volumes().get(part.channel()).get("lambda");
      show(
          ((Restores) ofPart).result(),
          "This part alone"
              + (lambda == null ? "." : ", at lambda " + Numbers.rounded((Double) lambda) + "."));
      target.progress("The whole run looks much like it, and gives the verdict.");
    }

    private Options sharpened(Options ofChannel) {
      Object lambda = ofChannel.asMap().get("lambda");
      Options ofPart = ofChannel.with("planes", null);
      return lambda == null
          ? ofPart
          : ofPart.lambda(
              ((Number) lambda).doubleValue() * Math.pow(2, sharpness() - chosenSharpness));
    }

    private void drafts() {
      Forecast forecast = ((Restores) command).forecast();
      boolean isLong = forecast != null && forecast.seconds() > SECONDS_FOR_MORE_DRAFTS;
      for (int i = 0; i < (isLong ? DRAFT_ITERATIONS.length : 1); i++) {
        LimpidCommand draft = forPart(draftOptions(DRAFT_ITERATIONS[i]));
        try {
          draft.run(host.unwatched());
        } catch (LimpidException ofThisPartAlone) {
          // If the whole has the same fault, it will say so.
          return;
        }
        show(
            ((Restores) draft).result(),
            "Rough draft " + (i + 1) + ": do not judge the result by it yet.");
      }
    }

    private Map<String, String> draftOptions(int iterations) {
      Map<String, String> rough = new HashMap<>(options);
      rough.put("iterations", Integer.toString(iterations));
      if (isRestore()) {
        boolean hasPsf =
            Stream.of("psf", "na", BlurQuestion.FROM_FILE).anyMatch(options::containsKey);
        rough.keySet().removeAll(Arrays.asList("sharpness", "psf_fit"));
        rough.putIfAbsent(
            "lambda",
            !hasPsf
                ? DRAFT_WITHOUT_PSF
                : part.whole.shape().nz > 1 ? DRAFT_OF_STACK : DRAFT_OF_PLANE);
        if (hasPsf) {
          rough.putIfAbsent("psf_correction", "none");
        }
      }
      return rough;
    }

    private LimpidCommand forPart(Map<String, String> texts) {
      texts.keySet().removeAll(Arrays.asList("planes", "residuals", "psf_used"));
      LimpidCommand ofPart = spec.create(texts, host);
      ofPart.setInput("image", part.copy());
      return ofPart;
    }

    private void show(ImagePlus after, String state) {
      host.checkCancelled();
      target.draw(
          part.sections(after, value("pixel_size", Double.class), value("z_step", Double.class)));
      target.state(state);
    }

    private double sharpness() {
      Double sharpness = value("sharpness", Double.class);
      return sharpness == null ? 0 : sharpness;
    }

    private <T> T value(String key, Class<T> type) {
      return type.cast(spec.input(key).map(option -> option.get(command)).orElse(null));
    }
  }
}
