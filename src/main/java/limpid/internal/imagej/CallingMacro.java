package limpid.internal.imagej;

import ij.IJ;
import ij.Macro;
import ij.macro.Interpreter;
import java.lang.reflect.Field;
import java.util.Arrays;

/**
 * The macro or script that runs a command, which must not go on without the result. ImageJ's own
 * ways fall short: {@code Interpreter.abort} ends whichever macro began last, and {@code
 * Macro.abort} misses one that {@code IJ.runMacro} started.
 */
final class CallingMacro {
  private final Interpreter interpreter = isOnThisThread() ? caller() : null;

  /** Tells whether there is one. ImageJ renames the thread on which a script runs a command. */
  boolean exists() {
    return interpreter != null || Thread.currentThread().getName().startsWith("Run$_");
  }

  /** Ends it, and no other. */
  void stop() {
    if (interpreter != null) {
      interpreter.abortMacro();
    } else if (exists()) {
      Macro.abort();
    }
  }

  private static boolean isOnThisThread() {
    return Arrays.stream(Thread.currentThread().getStackTrace())
        .anyMatch(frame -> frame.getClassName().equals(Interpreter.class.getName()));
  }

  /** ImageJ notes the caller as a command starts, but has no method that returns it. */
  private static Interpreter caller() {
    try {
      Field noted = IJ.class.getDeclaredField("macroInterpreter");
      noted.setAccessible(true);
      Interpreter caller = (Interpreter) noted.get(null);
      return caller == null ? Interpreter.getInstance() : caller;
    } catch (ReflectiveOperationException ofAnotherImageJ) {
      return Interpreter.getInstance();
    }
  }
}
