package limpid.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import limpid.internal.cli.Main;

/** The command line, run in this JVM, with both its streams as one text. */
public final class Cli {
  public final int status;
  public final String output;

  /** Runs it; arguments are strings or paths. */
  public Cli(Object... arguments) {
    StringWriter text = new StringWriter();
    PrintWriter both = new PrintWriter(text, true);
    status =
        Main.run(both, both, Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    output = text.toString();
  }

  /** Returns the command that runs it in a JVM of its own, with a heap such as "64m". */
  public static List<String> command(String heap, Object... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Paths.get(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-Xmx" + heap);
    command.addAll(
        Arrays.asList("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    Arrays.stream(arguments).forEach(argument -> command.add(argument.toString()));
    return command;
  }

  /** Checks the exit status, and that the output holds each of the texts. */
  public Cli expect(int expectedStatus, String... texts) {
    assertEquals(expectedStatus, status, output);
    for (String text : texts) {
      assertTrue(output.contains(text), "No '" + text + "' in:\n" + output);
    }
    return this;
  }
}
