package limpid.internal.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import limpid.Boundary;
import limpid.LimpidException;
import limpid.command.PoissonCommand;
import limpid.internal.grid.Shape;
import limpid.internal.option.MacroText;
import limpid.internal.stack.Results;
import limpid.testing.Specimens;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.scijava.Context;
import org.scijava.command.CommandModule;
import org.scijava.command.CommandService;

class CommandsTest {
  private static final String[] DAMAGE = {
    "", " ", "=", "[", "]", "'", ",", ";", "-", "e", "9999999999", "\0", "&", "NaN", "\u0130", "."
  };

  @Test
  void everyCommandIsInTheMenuAndExplainsItself() throws IOException {
    List<String> menu = Files.readAllLines(Paths.get("plugins.config"));
    for (CommandSpec spec : Commands.all()) {
      String line =
          String.format(
              "Plugins>Limpid, \"%s\", limpid.internal.imagej.MenuEntry(\"%s\")",
              spec.menuLabel(), spec.name());
      assertTrue(menu.contains(line), line);
      assertFalse(spec.description().isEmpty(), spec.name());
      long keys = spec.inputs().stream().map(Option::key).distinct().count();
      assertEquals(spec.inputs().size(), keys, spec.name());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "lamda=2, 'lamda'",
    "lambda=much, 'lambda'",
    "lambda, 'lambda'",
    "lambda=, 'lambda'",
    "boundary=wrap, 'open, mirror, periodic'",
    "iterations=2.5, whole number",
    "iterations=1e999999999, whole number",
    "threads=0, at least 1"
  })
  void aSlipIsNamed(String options, String expected) {
    String message =
        assertThrows(
                LimpidException.class,
                () -> Commands.named("poisson").check(MacroText.parse(options)))
            .getMessage();
    assertTrue(message.contains(expected), message);
  }

  @Test
  void damagedOptionsGiveOnlyClearErrors() {
    Random random = new Random(5);
    List<CommandSpec> specs = Commands.all();
    int refused = 0;
    int trials = 4000;
    for (int trial = 0; trial < trials; trial++) {
      CommandSpec spec = specs.get(random.nextInt(specs.size()));
      StringBuilder text = new StringBuilder();
      for (int n = 0; n < 2; n++) {
        Option option = spec.inputs().get(random.nextInt(spec.inputs().size()));
        String value = option.type() == Boolean.class ? "true" : "1";
        value = option.choices().isEmpty() ? value : option.choices().get(0);
        text.append(option.key()).append('=').append(value).append(' ');
      }
      int at = random.nextInt(text.length());
      text.replace(at, at + random.nextInt(2), DAMAGE[random.nextInt(DAMAGE.length)]);
      try {
        spec.check(MacroText.parse(text.toString()));
      } catch (LimpidException e) {
        assertTrue(e.getMessage().matches("(?s)(The|Write|A) .*\\."), e.getMessage());
        assertFalse(e.getMessage().contains("Exception"), e.getMessage());
        refused++;
      }
    }
    assertTrue(refused > trials / 2 && refused < trials, refused + " were refused");
  }

  /** With its usual preprocessing, SciJava would fill in zeros and the values of the last run. */
  @Test
  void commandServiceLeavesAnAbsentOptionAbsent() throws InterruptedException, ExecutionException {
    ImagePlus image = Results.image("cells", Specimens.counts(new Shape(32, 32, 1), 1));
    try (Context context = new Context(CommandService.class)) {
      CommandService commands = context.service(CommandService.class);
      CommandModule first =
          commands
              .run(
                  PoissonCommand.class,
                  true,
                  "image",
                  image,
                  "gain",
                  1,
                  "lambda",
                  7,
                  "boundary",
                  "Mirror")
              .get();
      assertEquals("7", ((ImagePlus) first.getOutput("result")).getProp("limpid.lambda"));
      assertEquals(Boundary.MIRROR, first.getInput("boundary"));
      assertThrows(
          LimpidException.class,
          () -> commands.run(PoissonCommand.class, true, "boundary", "wrap"));
      CommandModule second =
          commands.run(PoissonCommand.class, true, "image", image, "gain", 1).get();
      assertNull(second.getInput("lambda"));
      String info = ((ImagePlus) second.getOutput("result")).getInfoProperty();
      assertTrue(info.contains("run(\"Limpid Poisson...\", \"gain=1\");"), info);
    }
  }
}
