package limpid.measure;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import limpid.internal.cli.Main;
import limpid.internal.grid.Volume;
import limpid.internal.simulation.Metrics;
import limpid.testing.TestData;

/**
 * Holds Restore, through the command line and with no option but the PSF, to baselines that know
 * the truth. A folder has cases.csv, and NAME.tif, NAME.truth.tif and perhaps NAME.psf.tif.
 */
public final class Quality {
  private static final double WORST = -0.3;

  private Quality() {}

  /** Takes the folder. */
  public static void main(String[] arguments) throws IOException {
    Path work = Files.createTempDirectory("limpid-quality");
    Table table = measure(Paths.get(arguments[0]), work);
    System.out.println("The results are in " + work);
    table.exit();
  }

  static Table measure(Path folder, Path work) throws IOException {
    Table table =
        new Table(
            "case | input, dB | baseline | Restore | over baseline | mean, error | gain, error | seconds");
    DoubleSummaryStatistics blurred = new DoubleSummaryStatistics();
    DoubleSummaryStatistics noisy = new DoubleSummaryStatistics();
    List<String> lines = Files.readAllLines(folder.resolve("cases.csv"));
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",");
      (hasPsf(cells, folder) ? blurred : noisy).accept(measureCase(cells, folder, work, table));
    }
    table.row(
        blurred.getAverage() >= 0.5, "with a PSF, mean | | | | %+.2f | | |", blurred.getAverage());
    table.row(noisy.getAverage() >= 0.3, "without, mean | | | | %+.2f | | |", noisy.getAverage());
    return table;
  }

  private static boolean hasPsf(String[] cells, Path folder) {
    return Files.exists(folder.resolve(cells[0] + ".psf.tif"));
  }

  private static double measureCase(String[] cells, Path folder, Path work, Table table)
      throws IOException {
    String name = cells[0];
    boolean blurred = hasPsf(cells, folder);
    Path input = folder.resolve(name + ".tif");
    Path output = work.resolve(name + ".tif");
    Path report = work.resolve(name + ".json");
    List<String> words = new ArrayList<>();
    Collections.addAll(
        words, "restore", input.toString(), output.toString(), "--report", report.toString());
    if (blurred) {
      Collections.addAll(words, "--psf", folder.resolve(name + ".psf.tif").toString());
    }
    StringWriter messages = new StringWriter();
    PrintWriter writer = new PrintWriter(messages, true);
    if (Main.run(writer, writer, words.toArray(new String[0])) != 0) {
      throw new IllegalStateException(messages.toString());
    }
    String json = new String(Files.readAllBytes(report), StandardCharsets.UTF_8);
    JsonObject figures =
        JsonParser.parseString(json)
            .getAsJsonObject()
            .getAsJsonArray("volumes")
            .get(0)
            .getAsJsonObject();
    Volume result = TestData.read(output);
    double baseline = Double.parseDouble(cells[6]);
    double decibels = Metrics.psnr(result, TestData.read(folder.resolve(name + ".truth.tif")));
    double mean =
        blurred ? figures.get("predicted_mean").getAsDouble() : result.statistics().getAverage();
    double meanError = mean / TestData.read(input).statistics().getAverage() - 1;
    double gainError =
        blurred ? figures.get("gain").getAsDouble() / Double.parseDouble(cells[2]) - 1 : 0;
    table.row(
        decibels - baseline >= WORST && Math.abs(meanError) <= 0.005 && Math.abs(gainError) <= 0.1,
        "%s | %s | %.2f | %.2f | %+.2f | %+.2f%% | %s | %.1f",
        name,
        cells[5],
        baseline,
        decibels,
        decibels - baseline,
        100 * meanError,
        blurred ? String.format(Locale.ROOT, "%+.1f%%", 100 * gainError) : "",
        figures.get("seconds").getAsDouble());
    return decibels - baseline;
  }
}
