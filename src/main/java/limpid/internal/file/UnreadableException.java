package limpid.internal.file;

import java.io.IOException;

/** A file that cannot be read. The message finishes a sentence that begins with the file's name. */
public final class UnreadableException extends IOException {
  private static final long serialVersionUID = 1L;

  private UnreadableException(String message) {
    super(message);
  }

  public static UnreadableException damaged(String symptom) {
    return new UnreadableException(
        "is damaged or incomplete: " + symptom + ". Copy or export it again.");
  }

  public static UnreadableException truncated() {
    return damaged("its header claims more data than the file holds");
  }

  public static UnreadableException needsBioFormats(String reason) {
    return new UnreadableException(
        reason
            + ". Open it in Fiji with Bio-Formats, or use the macro"
            + " macros/batch-bio-formats.ijm, which does so for a folder.");
  }

  public static UnreadableException because(String reasonAndRemedy) {
    return new UnreadableException(reasonAndRemedy);
  }
}
