package limpid;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import limpid.internal.cli.Main;
import limpid.internal.command.CommandSpec;
import limpid.internal.command.Commands;
import limpid.internal.command.Option;
import limpid.testing.Recorded;
import org.junit.jupiter.api.Test;

/** Holds each build to what is promised: classes, menu names, keys, choices and flags. */
class PublicSurfaceTest {
  private final Set<String> surface = new TreeSet<>();

  @Test
  void nothingPromisedIsGoneAndNothingIsPromisedUnawares() throws IOException {
    addClasses();
    for (String line : Files.readAllLines(Paths.get("plugins.config"))) {
      if (line.contains("MenuEntry")) {
        surface.add("menu " + line.substring(0, line.lastIndexOf(',')));
      }
    }
    Commands.all().forEach(this::addOptions);
    Commands.names().forEach(this::addFlags);
    addFlags("demo");

    List<String> promised =
        Recorded.lines(Paths.get("config", "public-surface.txt"), new ArrayList<>(surface));
    List<String> gone = new ArrayList<>(promised);
    gone.removeAll(surface);
    assertEquals(Collections.emptyList(), gone, "Users rely on these. Put them back.");
    promised.forEach(surface::remove);
    assertEquals(Collections.emptySet(), surface, "New, and for ever. " + Recorded.REMEDY);
  }

  private void addClasses() {
    ClassFileImporter importer =
        new ClassFileImporter()
            .withImportOption(location -> !location.contains("/limpid/internal/"));
    for (JavaClass found : importer.importPath("target/classes")) {
      Class<?> type = found.reflect();
      if (Modifier.isPublic(type.getModifiers())) {
        surface.add("java " + type.toGenericString());
        for (Constructor<?> constructor : type.getConstructors()) {
          surface.add("java " + constructor.toGenericString());
        }
        addMembers(type);
      }
    }
  }

  private void addMembers(Class<?> type) {
    for (Method method : type.getDeclaredMethods()) {
      if (Modifier.isPublic(method.getModifiers()) && !method.isSynthetic()) {
        surface.add("java " + method);
      }
    }
    for (Field field : type.getDeclaredFields()) {
      if (Modifier.isPublic(field.getModifiers())) {
        surface.add("java " + field);
      }
    }
  }

  private void addOptions(CommandSpec spec) {
    for (Option option : spec.inputs()) {
      String line = "key " + spec.name() + " " + option.key();
      surface.add(
          line + " " + (option.choices().isEmpty() ? option.type().getSimpleName() : "choice"));
      option.choices().forEach(choice -> surface.add(line + "=" + choice));
    }
    spec.outputs().forEach(output -> surface.add("output " + spec.name() + " " + output.name()));
  }

  private void addFlags(String command) {
    StringWriter help = new StringWriter();
    Main.run(new PrintWriter(help), new PrintWriter(help), command, "--help");
    String usage = help.toString().split("\\R")[0];
    surface.add("usage " + usage.substring(usage.indexOf("limpid")));
    Matcher flag = Pattern.compile("(?m)^ {1,8}(--[a-z0-9-]+)").matcher(help.toString());
    while (flag.find()) {
      surface.add("flag " + command + " " + flag.group(1));
    }
  }
}
