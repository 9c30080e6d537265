package limpid.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import limpid.testing.ChildJvm;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** When the Unix launcher makes and uses a class-data archive. Its Java prints its arguments. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String ARCHIVE = "-XX:SharedArchiveFile=";

  @TempDir Path folder;
  private Path home;
  private Path jdk;
  private Path cache;

  @BeforeEach
  void install() throws IOException {
    home = folder.resolve("it's 100% \"Limpid\"");
    cache = folder.resolve("a [cache] *");
    jdk = folder.resolve("a jdk");
    write(home.resolve("lib/limpid.jar"), "");
    Files.copy(Paths.get("limpid"), home.resolve("limpid"));
    write(jdk.resolve("lib/modules"), "");
    write(jdk.resolve("lib/server/classes.jsa"), "");
    write(jdk.resolve("release"), "IMPLEMENTOR=\"Some\"", "JAVA_VERSION=\"17.0.2\"");
    write(
        jdk.resolve("bin/java"),
        "#!/bin/sh",
        "printf '%s\\n' \"$@\"",
        "case $* in *-Xshare:dump*)",
        "  echo dump >>\"$JAVA_HOME/dumps\" && : >new.jsa && [ -z \"$DUMP_FAILS\" ]",
        "esac");
    assertTrue(jdk.resolve("bin/java").toFile().setExecutable(true));
  }

  @Test
  void theSecondStartMakesItAndANewJarReplacesIt() throws Exception {
    assertNull(archive());
    String first = archive();
    assertEquals(cache, Paths.get(first).getParent());
    assertEquals(first, archive());
    assertEquals(1, dumps());
    Files.setLastModifiedTime(home.resolve("lib/limpid.jar"), FileTime.fromMillis(0));
    assertNotEquals(first, archive());
    assertFalse(new File(first).exists());
    assertEquals(2, dumps());
  }

  @Test
  void ofManyJobsOneMakesIt() throws Exception {
    archive();
    String jobs = "for i in 1 2 3 4 5 6; do sh \"$0\" job$i & done; wait";
    run(new String[0], "sh", "-c", jobs, home.resolve("limpid").toString())
        .expect(0, "job1", "job2", "job3", "job4", "job5", "job6");
    assertEquals(1, dumps());
  }

  @Test
  void aFailureIsSilentAndIsNotRepeated() throws Exception {
    for (int start = 0; start < 3; start++) {
      assertNull(archive("DUMP_FAILS=yes"));
    }
    assertEquals(1, dumps());
  }

  @Test
  void thereIsNoneWithoutACacheOrOnAnOldJava() throws Exception {
    for (String place : new String[] {"none", jdk + "/release/in a file", cache + ":colon"}) {
      assertNull(archive("LIMPID_CACHE=" + place));
      assertNull(archive("LIMPID_CACHE=" + place));
    }
    for (String version : new String[] {"1.8.0_372", "11.0.20"}) {
      write(jdk.resolve("release"), "JAVA_VERSION=\"" + version + "\"");
      assertNull(archive());
    }
    assertEquals(0, dumps());
  }

  @Test
  void theUsersOptionsComeLastAndAnotherHeapHasItsOwn() throws Exception {
    archive();
    String usual = archive();
    assertNotNull(usual);
    assertNull(archive("JAVA_OPTS=-Xshare:off"));
    assertNull(archive("JAVA_OPTS=-Xmx64g"));
    assertNotEquals(usual, archive("JAVA_OPTS=-Xmx64g"));
    List<String> arguments = arguments("JAVA_OPTS=-XX:FreqInlineSize=99");
    arguments.removeIf(argument -> !argument.startsWith("-X"));
    assertEquals("-XX:FreqInlineSize=99", arguments.get(arguments.size() - 1));
  }

  /** Starts once, and returns the archive that Java was given, or null. */
  private String archive(String... variables) throws Exception {
    return arguments(variables).stream()
        .filter(argument -> argument.startsWith(ARCHIVE))
        .map(argument -> argument.substring(ARCHIVE.length()))
        .findAny()
        .orElse(null);
  }

  private List<String> arguments(String... variables) throws Exception {
    String output = run(variables, "sh", home.resolve("limpid").toString(), "a *").expect(0).output;
    // Nothing is printed before or after the one start that was asked for.
    assertTrue(output.matches("(-.*\n)+.*\nlimpid.internal.cli.Main\na \\*\n"), output);
    return new ArrayList<>(Arrays.asList(output.split("\n", -1)));
  }

  private ChildJvm run(String[] variables, String... program) throws Exception {
    List<String> command = new ArrayList<>(Arrays.asList("env", "-i", "JAVA_HOME=" + jdk));
    command.addAll(Arrays.asList("PATH=" + System.getenv("PATH"), "LIMPID_CACHE=" + cache));
    command.addAll(Arrays.asList(variables));
    command.addAll(Arrays.asList(program));
    return ChildJvm.run(folder, command);
  }

  private int dumps() throws IOException {
    Path log = jdk.resolve("dumps");
    return Files.exists(log) ? Files.readAllLines(log).size() : 0;
  }

  private static void write(Path file, String... lines) throws IOException {
    Files.createDirectories(file.getParent());
    Files.write(file, Arrays.asList(lines), UTF_8);
  }
}
