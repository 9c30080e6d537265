package limpid.internal.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonParseException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import limpid.LimpidException;
import limpid.Options;
import limpid.Verdict;
import limpid.internal.command.Host;
import limpid.internal.command.Restores;
import limpid.internal.file.FileErrors;
import limpid.internal.file.OutputFile;
import limpid.internal.option.Settings;
import limpid.internal.report.Report;

/** The parameters chosen from one file, stored as JSON so that later runs and shards share them. */
final class FixedParameters {
  private static final String PLACE = "In the file that fixed the parameters: ";

  private int format = Outcome.FORMAT;
  private final List<Map<String, Object>> channels = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  private String verdict;
  private String verdictReason;

  private FixedParameters() {}

  static FixedParameters choose(Restores command, Host host) {
    FixedParameters parameters = new FixedParameters();
    Report report = new Report("", "", Collections.emptyMap());
    command.choose(host, report).forEach(options -> parameters.channels.add(options.asMap()));
    report.warnings().forEach(warning -> parameters.warnings.add(PLACE + warning));
    parameters.verdict = Settings.label(report.verdict());
    parameters.verdictReason = PLACE + report.verdictReason();
    return parameters;
  }

  void store(Path file) {
    String json = OutputFolder.JSON.toJson(this);
    try {
      OutputFile.of(file, false).write(out -> out.write(json.getBytes(UTF_8)));
    } catch (LimpidException e) {
      // Another shard may have been first.
      if (!Files.exists(file)) {
        throw e;
      }
    }
  }

  static FixedParameters read(Path file) {
    FixedParameters stored;
    try {
      stored =
          OutputFolder.JSON.fromJson(
              new String(Files.readAllBytes(file), UTF_8), FixedParameters.class);
    } catch (JsonParseException e) {
      stored = null;
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
    if (stored == null || stored.format != Outcome.FORMAT || stored.channels.isEmpty()) {
      throw new LimpidException("'" + file + "' is damaged. Delete it, and run the batch again.");
    }
    return stored;
  }

  /** Passes on what holds for every file that uses them. */
  void tell(Outcome outcome) {
    outcome.warnings.addAll(warnings);
    if (!Settings.label(Verdict.GOOD).equals(verdict)) {
      outcome.judge(verdict, verdictReason);
    }
  }

  List<Options> perChannel() {
    List<Options> perChannel = new ArrayList<>();
    for (Map<String, Object> values : channels) {
      Options options = Options.defaults();
      for (Map.Entry<String, Object> value : values.entrySet()) {
        options = options.with(value.getKey(), value.getValue());
      }
      perChannel.add(options);
    }
    return perChannel;
  }
}
