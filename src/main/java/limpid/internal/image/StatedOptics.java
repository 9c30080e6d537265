package limpid.internal.image;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** What an image states of one channel's optics, and where it does so. Immutable. */
public final class StatedOptics {
  /** States nothing. */
  public static final StatedOptics NONE =
      new StatedOptics(new EnumMap<>(Fact.class), new EnumMap<>(Fact.class));

  /** What can be stated. */
  public enum Fact {
    NA,
    /** A medium's name, as the option takes it, or a refractive index. */
    IMMERSION,
    /** In nm. */
    EMISSION,
    /** In nm. */
    EXCITATION,
    /** A label of the option {@code microscope}, or the file's word for a kind that has none. */
    MICROSCOPE,
    PINHOLE_AIRY,
    /** The diameter of the pinhole itself. */
    PINHOLE_MICROMETRES,
    MAGNIFICATION,
    /** Stated, as true, only of a channel of transmitted light. */
    TRANSMITTED
  }

  private final Map<Fact, Object> values;
  private final Map<Fact, String> sources;

  private StatedOptics(Map<Fact, Object> values, Map<Fact, String> sources) {
    this.values = values;
    this.sources = sources;
  }

  /** Adds a fact, unless it is known already. Null and NaN add nothing. */
  public StatedOptics or(Fact fact, Object value, String source) {
    if (has(fact) || value == null || Double.valueOf(Double.NaN).equals(value)) {
      return this;
    }
    StatedOptics more = new StatedOptics(new EnumMap<>(values), new EnumMap<>(sources));
    more.values.put(fact, value);
    more.sources.put(fact, source);
    return more;
  }

  /** Returns what all of some channels have in common. */
  public static StatedOptics common(List<StatedOptics> channels) {
    StatedOptics common = NONE;
    for (Fact fact : Fact.values()) {
      if (channels.stream().map(channel -> channel.get(fact)).distinct().count() == 1) {
        common = common.or(fact, channels.get(0).get(fact), channels.get(0).source(fact));
      }
    }
    return common;
  }

  /** Tells whether a fact is stated. */
  public boolean has(Fact fact) {
    return values.containsKey(fact);
  }

  /** Returns a fact, or null. */
  public Object get(Fact fact) {
    return values.get(fact);
  }

  /** Returns a fact that is a number, or NaN. */
  public double number(Fact fact) {
    return get(fact) instanceof Double ? (Double) get(fact) : Double.NaN;
  }

  /** Returns where a fact is stated, such as "the OME-XML". */
  public String source(Fact fact) {
    return sources.get(fact);
  }
}
