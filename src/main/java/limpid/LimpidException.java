package limpid;

/** Bad input or a bad option. The message names the cause and the remedy, in words for a user. */
public final class LimpidException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates an exception with a message for the user. */
  public LimpidException(String message) {
    super(message);
  }

  /** Creates an exception with a message for the user, and the failure behind it. */
  public LimpidException(String message, Throwable cause) {
    super(message, cause);
  }
}
