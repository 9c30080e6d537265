package limpid.internal.pipeline;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The warnings of many volumes, each kind once, so that a long series does not bury them. */
final class VolumeWarnings {
  private final int volumes;
  private final Map<String, Kind> kinds = new LinkedHashMap<>();

  VolumeWarnings(int volumes) {
    this.volumes = volumes;
  }

  /** Warnings that differ only in their figures are of one kind. */
  void add(String place, String warning) {
    String wording = warning.replaceAll("-?\\d[\\d.]*([eE][-+]?\\d+)?", "#");
    kinds.computeIfAbsent(wording, key -> new Kind()).add(place, warning);
  }

  List<String> sentences() {
    List<String> sentences = new ArrayList<>();
    kinds.values().forEach(kind -> kind.tell(sentences));
    return sentences;
  }

  private final class Kind {
    /** So many are told one by one, which covers the channels of one image. */
    private static final int MOST_TOLD = 4;

    private final List<String> places = new ArrayList<>();
    private final List<String> texts = new ArrayList<>();

    void add(String place, String warning) {
      places.add(place);
      texts.add(warning);
    }

    void tell(List<String> sentences) {
      if (texts.size() >= volumes && (volumes == 1 || texts.stream().distinct().count() == 1)) {
        sentences.addAll(texts.subList(0, texts.size() / volumes));
      } else if (texts.size() <= MOST_TOLD) {
        for (int i = 0; i < texts.size(); i++) {
          sentences.add("In " + places.get(i) + ": " + texts.get(i));
        }
      } else {
        String share = texts.size() + " of " + volumes;
        sentences.add("In " + share + " volumes, such as " + places.get(0) + ": " + texts.get(0));
      }
    }
  }
}
