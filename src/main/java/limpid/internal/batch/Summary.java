package limpid.internal.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import limpid.internal.file.OutputFile;
import org.apache.commons.csv.CSVFormat;

/** The CSV of a whole batch, other shards' files included: a row for each volume or error. */
final class Summary {
  private static final List<String> FIGURES =
      Arrays.asList(
          "channel",
          "frame",
          "lambda",
          "tau",
          "data_term",
          "seminorm",
          "iterations",
          "converged",
          "gain",
          "offset",
          "read_noise",
          "seconds");

  private final OutputFolder folder;
  private final List<String> files;
  private final String recipeSum;

  /** These count even where the disk was too full to store them. */
  private final Map<String, Outcome> ofThisRun = new HashMap<>();

  Summary(OutputFolder folder, List<String> files, String recipeSum) {
    this.folder = folder;
    this.files = files;
    this.recipeSum = recipeSum;
  }

  void add(Outcome outcome) {
    ofThisRun.put(outcome.file, outcome);
  }

  /** Writes until nothing changed meanwhile, so the shard that writes last leaves out no other. */
  void write() {
    String written = null;
    for (String csv = csv(rows()); !csv.equals(written); csv = csv(rows())) {
      written = writeOnce(csv);
    }
  }

  /** Writes the present state, while the run goes on. */
  void update() {
    writeOnce(csv(rows()));
  }

  private String writeOnce(String csv) {
    OutputFile.of(folder.summary(), true).write(out -> out.write(csv.getBytes(UTF_8)));
    return csv;
  }

  /** Results of earlier runs with another filter stay listed. */
  private Collection<Outcome> rows() {
    Map<String, Outcome> rows = new TreeMap<>();
    files.forEach(file -> rows.put(file, new Outcome(file, recipeSum)));
    for (Outcome stored : folder.outcomes()) {
      boolean current =
          rows.containsKey(stored.file)
              ? recipeSum.equals(stored.recipeSum)
              : Outcome.DONE.equals(stored.status) && Files.exists(folder.result(stored.file));
      if (current) {
        rows.put(stored.file, stored);
      }
    }
    rows.putAll(ofThisRun);
    return rows.values();
  }

  private static String csv(Collection<Outcome> outcomes) {
    Set<String> more = new LinkedHashSet<>();
    outcomes.forEach(outcome -> outcome.volumes.forEach(volume -> more.addAll(volume.keySet())));
    more.removeAll(FIGURES);
    List<String> header = new ArrayList<>(Arrays.asList("file", "status", "result"));
    header.addAll(FIGURES);
    header.addAll(Arrays.asList("warnings", "error", "format", "version"));
    header.addAll(more);
    StringBuilder csv = new StringBuilder();
    try {
      CSVFormat.RFC4180.printRecord(csv, header.toArray());
      for (Outcome outcome : outcomes) {
        for (Map<String, String> row : rowsOf(outcome)) {
          CSVFormat.RFC4180.printRecord(
              csv, header.stream().map(key -> row.getOrDefault(key, "")).toArray());
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return csv.toString();
  }

  private static List<Map<String, String>> rowsOf(Outcome outcome) {
    boolean done = Outcome.DONE.equals(outcome.status);
    List<Map<String, String>> rows = new ArrayList<>();
    outcome.volumes.forEach(volume -> rows.add(new HashMap<>(volume)));
    if (rows.isEmpty()) {
      rows.add(new HashMap<>());
    }
    for (Map<String, String> row : rows) {
      row.put("file", asText(outcome.file));
      row.put("status", outcome.status);
      row.put("result", done ? asText(OutputFolder.resultName(outcome.file)) : "");
      row.put("warnings", asText(String.join(" ", outcome.warnings)));
      row.put("error", outcome.error == null ? "" : asText(outcome.error));
      row.put("version", done ? outcome.version : "");
      row.put("format", Integer.toString(Outcome.FORMAT));
    }
    return rows;
  }

  /** A spreadsheet would run a cell that begins so as a formula, quoted or not. */
  private static String asText(String text) {
    return text.matches("(?s)\\s*[-=+@].*") ? "'" + text : text;
  }
}
