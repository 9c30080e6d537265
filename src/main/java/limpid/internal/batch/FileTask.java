package limpid.internal.batch;

import ij.ImagePlus;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import limpid.LimpidException;
import limpid.internal.command.Failures;
import limpid.internal.command.Host;
import limpid.internal.command.LimpidCommand;
import limpid.internal.command.Restores;
import limpid.internal.file.OutputFile;
import limpid.internal.io.ImageFiles;
import limpid.internal.option.Numbers;
import limpid.internal.report.Report;

/** What a batch does to each file. It can be sent to any process that sees the same folders. */
public final class FileTask implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Recipe recipe;
  private final String recipeSum;
  private final String input;
  private final String output;
  private final boolean fixed;
  private final boolean overwrite;

  FileTask(
      Recipe recipe, String recipeSum, Path input, Path output, boolean fixed, boolean overwrite) {
    this.recipe = recipe;
    this.recipeSum = recipeSum;
    this.input = input.toString();
    this.output = output.toString();
    this.fixed = fixed;
    this.overwrite = overwrite;
  }

  /** Restores a file unless it is finished. It throws only on cancelling; errors are outcomes. */
  public Outcome run(String file, Host host) {
    OutputFolder folder = new OutputFolder(Paths.get(output));
    Outcome outcome = new Outcome(file, recipeSum);
    Outcome earlier = folder.outcome(file);
    outcome.resultSum = earlier == null ? null : earlier.resultSum;
    try {
      Path result = folder.result(file);
      outcome.inputSum = Digests.of(Paths.get(input, file));
      String present = Files.isRegularFile(result) ? Digests.of(result) : null;
      if (isFinished(earlier, outcome, present)) {
        earlier.skipped = true;
        return earlier;
      }
      OutputFolder.create(result.getParent());
      boolean replace =
          overwrite || (present != null && isOurs(result, present, outcome.resultSum));
      restore(OutputFile.image(result, replace, Paths.get(input, file)), outcome, folder, host);
    } catch (CancellationException e) {
      throw e;
    } catch (InvalidPathException e) {
      fail(outcome, "This system's locale cannot spell the name. Use a UTF-8 locale.");
    } catch (RuntimeException | OutOfMemoryError e) {
      fail(outcome, Failures.message(e, "give Java more"));
    }
    try {
      folder.store(outcome);
    } catch (LimpidException e) {
      fail(outcome, outcome.error == null ? e.getMessage() : outcome.error);
    }
    return outcome;
  }

  private static boolean isFinished(Outcome earlier, Outcome now, String presentSum) {
    return earlier != null
        && Outcome.DONE.equals(earlier.status)
        && now.inputSum.equals(earlier.inputSum)
        && now.recipeSum.equals(earlier.recipeSum)
        && presentSum != null
        && presentSum.equals(earlier.resultSum);
  }

  /** A result that somebody has edited is no longer the batch's to replace; a broken one is. */
  private static boolean isOurs(Path result, String presentSum, String storedSum) {
    if (storedSum == null
        || storedSum.equals(presentSum)
        || storedSum.equals(Outcome.BEING_WRITTEN)) {
      return storedSum != null;
    }
    try {
      ImageFiles.open(result);
      return false;
    } catch (LimpidException e) {
      return true;
    }
  }

  private void restore(OutputFile target, Outcome outcome, OutputFolder folder, Host host) {
    Host fileHost =
        new RelayHost(host) {
          @Override
          public Path destination() {
            return target.path();
          }
        };
    LimpidCommand command = recipe.commandFor(Paths.get(input, outcome.file), fileHost);
    if (fixed) {
      FixedParameters parameters = FixedParameters.read(folder.parameters(recipeSum));
      ((Restores) command).fix(parameters.perChannel());
      outcome.warnings.addAll(parameters.warnings());
    }
    Report report = command.run(fileHost);
    ImagePlus result = ((Restores) command).result();
    String before = outcome.resultSum;
    try {
      // A run that is killed just after the result is in place must know it as its own.
      outcome.resultSum = Outcome.BEING_WRITTEN;
      folder.store(outcome);
      ImageFiles.save(result, target);
    } catch (RuntimeException e) {
      outcome.resultSum = before;
      throw e;
    } finally {
      ImageFiles.release(result);
    }
    outcome.resultSum = Digests.of(target.path());
    outcome.status = Outcome.DONE;
    outcome.warnings.addAll(report.warnings());
    report.volumes().forEach(figures -> outcome.volumes.add(texts(figures)));
  }

  private static void fail(Outcome outcome, String message) {
    outcome.status = Outcome.FAILED;
    outcome.error = message;
  }

  private static Map<String, String> texts(Map<String, Object> figures) {
    Map<String, String> texts = new LinkedHashMap<>();
    figures.forEach(
        (key, value) ->
            texts.put(
                key,
                value instanceof Double
                    ? Numbers.exact((Double) value)
                    : Objects.toString(value, "")));
    return texts;
  }
}
