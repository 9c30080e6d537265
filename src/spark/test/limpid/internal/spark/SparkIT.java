package limpid.internal.spark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import limpid.internal.batch.Plate;
import limpid.testing.ChildJvm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Submits the packaged jar to Spark's local[*], with only Spark on the class path. */
class SparkIT {
  private static final Path BUILD = Paths.get("target", "spark").toAbsolutePath();

  @Test
  void sparkResumesAPlainRunAndGivesTheSameFiles(@TempDir Path folder) throws Exception {
    Plate plate = new Plate(folder);
    Files.write(plate.input.resolve("cut.tif"), new byte[] {'I', 'I', 42, 0});
    Path plain = folder.resolve("plain");
    Path spread = folder.resolve("spread");
    plate.run(plain).expect(1);
    plate.run(spread, "--shard", "1/6").expect(0);
    List<String> submit =
        new ArrayList<>(
            Arrays.asList(
                "--add-exports=java.base/sun.nio.ch=ALL-UNNAMED",
                "-cp",
                BUILD.resolve("jars") + "/*",
                "org.apache.spark.deploy.SparkSubmit",
                BUILD.resolve("limpid-spark.jar").toString()));
    Arrays.stream(plate.arguments(spread)).skip(1).forEach(word -> submit.add(word.toString()));
    ChildJvm.java(folder, submit.toArray(new String[0]))
        .expect(1, "Running Spark version", "restored=4", "skipped=1", "1 of 6 files failed");
    Plate.assertSameResults(plain, spread);
  }
}
