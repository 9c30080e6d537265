package limpid.internal.file;

import java.io.IOException;

/** A file that cannot be read. The message finishes a sentence that begins with the file's name. */
public final class UnreadableException extends IOException {
  private static final long serialVersionUID = 1L;

  private final boolean forBioFormats;

  private UnreadableException(String message) {
    this(message, false);
  }

  private UnreadableException(String message, boolean forBioFormats) {
    super(message);
    this.forBioFormats = forBioFormats;
  }

  /** Tells whether Bio-Formats may be able to read the file. */
  public boolean isForBioFormats() {
    return forBioFormats;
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
            + ". That takes Bio-Formats: use Fiji, or put bioformats_package.jar beside the launcher.",
        true);
  }

  public static UnreadableException because(String reasonAndRemedy) {
    return new UnreadableException(reasonAndRemedy);
  }
}
