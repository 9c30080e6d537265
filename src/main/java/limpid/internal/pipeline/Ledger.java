package limpid.internal.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import limpid.Options;
import limpid.internal.file.FileErrors;
import limpid.internal.file.Folders;
import limpid.internal.finding.Finding;
import limpid.internal.finding.Findings;
import limpid.internal.model.Restoration;
import limpid.internal.tiling.Choice;
import limpid.internal.zarr.ZarrFolder;

/**
 * What the processes of one result have decided and done, as JSON in its unfinished work. The one
 * that stores a value also reads it back, so all go on from the very same.
 */
final class Ledger {
  private static final Gson JSON = new GsonBuilder().serializeSpecialFloatingPointValues().create();
  private static final String THREADS = "threads";

  private final ZarrFolder folder;

  Ledger(ZarrFolder folder) {
    this.folder = folder;
  }

  /** Returns how many tiles lie along each axis, as the first to ask has planned it. */
  int[] counts(String name, Supplier<int[]> plan) {
    return read(folder.once(name, () -> bytes(plan.get())), int[].class);
  }

  /** Returns the choice of the first to ask, for a process with those options. */
  Choice choice(String name, Options own, Supplier<Choice> choosing) {
    Path file =
        folder.once(
            name,
            () -> {
              Choice made = choosing.get();
              return bytes(new Entry(made.options(), made.findings()));
            });
    Entry entry = read(file, Entry.class);
    return new Choice(entry.options().with(THREADS, own.asMap().get(THREADS)), entry.findings());
  }

  boolean isFinished(long tile) {
    return Files.exists(file(tile));
  }

  long countFinished() {
    try {
      return Folders.names(folder.work(ZarrFolder.TILES)).size();
    } catch (IOException e) {
      throw FileErrors.reading(folder.work(ZarrFolder.TILES), e);
    }
  }

  /** Records a tile whose pieces are stored, with the checksum of what it was made from. */
  void finish(long tile, Restoration restoration, long inputSum) {
    Entry entry = new Entry(restoration.chosen(), restoration.findings());
    entry.figures = restoration.figures();
    entry.iterations = restoration.history().size();
    entry.converged = restoration.converged();
    entry.inputSum = inputSum;
    folder.write(file(tile), bytes(entry));
  }

  long inputSum(long tile) {
    return read(file(tile), Entry.class).inputSum;
  }

  /** Returns a tile's figures and findings. Of its history, only the length is kept. */
  Restoration account(long tile) {
    Entry entry = read(file(tile), Entry.class);
    Restoration restoration =
        new Restoration(
            null, entry.options(), Collections.nCopies(entry.iterations, null), entry.converged);
    entry.figures.forEach(restoration::figure);
    return restoration.with(entry.findings());
  }

  private Path file(long tile) {
    return folder.work(ZarrFolder.TILES).resolve(tile + ".json");
  }

  private static byte[] bytes(Object value) {
    return JSON.toJson(value).getBytes(UTF_8);
  }

  private <T> T read(Path file, Class<T> type) {
    T value;
    try {
      value = JSON.fromJson(new String(Files.readAllBytes(file), UTF_8), type);
    } catch (JsonParseException e) {
      value = null;
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
    if (value == null || (value instanceof Entry && ((Entry) value).options == null)) {
      throw folder.spoiled("'" + file + "' is corrupt");
    }
    return value;
  }

  /** A choice, or with the other fields a finished tile. */
  private static final class Entry {
    final Map<String, Object> options;
    final List<Finding> findings;
    Map<String, Double> figures;
    int iterations;
    boolean converged;
    long inputSum;

    Entry(Options options, Findings findings) {
      this.options = options.with(THREADS, null).asMap();
      this.findings = findings.all();
    }

    Options options() {
      Options all = Options.defaults();
      for (Map.Entry<String, Object> option : options.entrySet()) {
        all = all.with(option.getKey(), option.getValue());
      }
      return all;
    }

    Findings findings() {
      Findings all = new Findings();
      findings.forEach(all::add);
      return all;
    }
  }
}
