package limpid.internal.spark;

import ij.ImagePlus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Paths;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import limpid.internal.batch.Engine;
import limpid.internal.batch.FileTask;
import limpid.internal.batch.Outcome;
import limpid.internal.command.Host;
import limpid.internal.io.ImageFiles;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.CollectionAccumulator;

/**
 * Makes each file a Spark task. Spark retries the task of an executor that is lost, and a file that
 * keeps killing its executor fails alone.
 */
final class SparkEngine implements Engine {
  private static final String LOOPBACK = "127.0.0.1";
  private static final String MOST_FAILURES = "spark.task.maxFailures";
  private static final int MOST_STARTS = 3;
  private static final long POLL_MILLISECONDS = 200;

  /** Tiles are planned for a whole heap, so a process restores one file at a time. */
  private static final Object HEAP = new Object();

  @Override
  public void run(FileTask task, List<String> files, Host host, Consumer<Outcome> ended) {
    if (files.isEmpty()) {
      return;
    }
    SparkConf conf = configuration();
    int cores = conf.getInt("spark.executor.cores", 0);
    // The attempt that gives up must come before Spark does.
    int starts = Math.max(1, Math.min(MOST_STARTS, conf.getInt(MOST_FAILURES, 4) - 1));
    String id = UUID.randomUUID().toString();
    String driverFolder = Paths.get("").toAbsolutePath().toString();
    try (JavaSparkContext spark = start(conf)) {
      CollectionAccumulator<Outcome> outcomes = spark.sc().collectionAccumulator();
      Future<Void> job =
          spark
              .parallelize(files, files.size())
              .foreachAsync(
                  file ->
                      outcomes.add(runHere(task, file, id, starts, hostHere(driverFolder, cores))));
      int passed = 0;
      for (boolean done = false; !done; ) {
        TimeUnit.MILLISECONDS.sleep(POLL_MILLISECONDS);
        done = job.isDone();
        List<Outcome> soFar = outcomes.value();
        soFar.subList(passed, soFar.size()).forEach(ended);
        passed = soFar.size();
      }
      job.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    } catch (ExecutionException e) {
      throw failure("Spark gave up; run the batch again to resume.", e.getCause());
    }
  }

  private static JavaSparkContext start(SparkConf conf) {
    try {
      return new JavaSparkContext(conf);
    } catch (Exception e) {
      // Scala throws checked exceptions undeclared.
      throw failure("Spark did not start.", e);
    }
  }

  private static UncheckedIOException failure(String what, Throwable cause) {
    String firstLine = String.valueOf(cause.getMessage()).split("\n", 2)[0];
    return new UncheckedIOException(what + " " + firstLine, new IOException(cause));
  }

  private static SparkConf configuration() {
    SparkConf conf = new SparkConf().setIfMissing("spark.master", "local[*]");
    conf.setIfMissing("spark.app.name", "Limpid batch");
    conf.set("spark.speculation", "false");
    // Spark also counts a loss against the files that only waited on that executor.
    conf.setIfMissing(MOST_FAILURES, "64");
    if (conf.get("spark.master").startsWith("local")) {
      conf.set("spark.driver.bindAddress", LOOPBACK).set("spark.driver.host", LOOPBACK);
      conf.set("spark.ui.enabled", "false").setIfMissing("spark.log.level", "WARN");
    } else if (conf.contains("spark.executor.cores")) {
      conf.setIfMissing("spark.task.cpus", conf.get("spark.executor.cores"));
    }
    return conf;
  }

  private static Outcome runHere(FileTask task, String file, String job, int starts, Host host) {
    System.setProperty("java.awt.headless", "true");
    synchronized (HEAP) {
      return task.runAtMost(starts, job, file, host);
    }
  }

  /** Returns an executor's host, with all its cores; 0 stands for those of the machine. */
  private static Host hostHere(String driverFolder, int cores) {
    return new Host() {
      @Override
      public ImagePlus image(String name) {
        return ImageFiles.open(Paths.get(driverFolder).resolve(name));
      }

      @Override
      public int threads() {
        return cores > 0 ? cores : Host.super.threads();
      }
    };
  }
}
