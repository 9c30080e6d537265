package limpid;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import limpid.internal.grid.Rows;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.internal.simulation.Noise;
import limpid.internal.stack.Results;
import limpid.testing.Cli;
import limpid.testing.Drawing;
import limpid.testing.Movie;
import limpid.testing.Specimens;
import limpid.testing.Volumes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Restore across time, against the truth of simulated series. */
class AcrossTimeTest {
  private static final Shape PLANE = new Shape(80, 72, 1);
  private static final Movie.Scene TISSUE = Movie.still(Drawing.TISSUE, PLANE, 40, 3);
  private static final Options ALONE = Options.defaults().threads(1);
  private static final Options ACROSS = ALONE.acrossTime(true);

  private static void assertGains(double decibels, Movie movie, Volume psf, Options options) {
    double gain =
        movie.gain(movie.restore(psf, options.acrossTime(true)), movie.restore(psf, options));
    assertTrue(gain > decibels, "gain " + gain);
  }

  @Test
  void followsJitterAndFlow() {
    assertGains(3, new Movie(PLANE, 12, 1, Movie.shaken(TISSUE, 4)), null, ALONE);
    assertGains(1.5, new Movie(PLANE, 12, 1, Movie.flowing(TISSUE, 1.5)), null, ALONE);
  }

  @Test
  void followsAStackInDepth() {
    Shape stack = new Shape(40, 36, 10);
    Movie.Scene scene = Movie.shaken(Movie.still(Drawing.TISSUE, stack, 40, 2), 2);
    assertGains(2, new Movie(stack, 8, 1, scene), null, ALONE);
  }

  @Test
  void deconvolvesEachSliceAsItsOwnSeriesUnderA2dPsf() {
    Volume psf = Volumes.gaussian(7, 1);
    Movie.Scene scene = (x, y, z, t) -> TISSUE.at(x + 30 * z + 0.4 * t, y, 0, t);
    Movie movie = new Movie(new Shape(48, 48, 2), 8, 1, scene);
    Arrays.setAll(
        movie.counts, t -> Noise.poisson(Volumes.convolve(movie.truth[t], psf, false), t));
    assertGains(2, movie, psf, ALONE.psfFit(PsfFit.NONE));
  }

  @Test
  void doesNoHarmWhereNoFramesMatch() {
    Movie.Scene[] scenes = new Movie.Scene[6];
    Arrays.setAll(scenes, t -> Movie.still(Drawing.TISSUE, PLANE, 40, 10L * t));
    assertGains(
        -0.1, new Movie(PLANE, 6, 1, (x, y, z, t) -> scenes[t].at(x, y, z, t)), null, ALONE);
  }

  private static double around(Volume image, int x0, int y0) {
    return image.crop(x0 - 3, y0 - 3, 0, new Shape(7, 7, 1)).statistics().getSum();
  }

  /** The same noise with and without the flashes, so that the difference is theirs alone. */
  @Test
  void aFlashKeepsItsLightAndLeavesNoGhost() {
    Movie movie = new Movie(PLANE, 11, 1, Movie.flowing(TISSUE, 0.2));
    Result plain = movie.restore(null, ACROSS);
    int[][] places = {{20, 20}, {58, 25}, {35, 52}};
    Volume[] flashes = new Volume[places.length];
    for (int i = 0; i < places.length; i++) {
      Volume.Formula spot = Specimens.spot(places[i][0], places[i][1], 0, 1.4);
      double peak = 30 << i;
      flashes[i] = Noise.poisson(Volume.of(PLANE, (x, y, z) -> peak * spot.at(x, y, z)), i);
      for (int y = 0; y < PLANE.ny; y++) {
        Rows.add(movie.counts[5].rows[y], movie.counts[5].rows[y], flashes[i].rows[y]);
      }
    }
    Volume[] without = movie.frames(plain.image());
    Volume[] with = movie.frames(movie.restore(null, plain.chosen()).image());
    for (int i = 0; i < places.length; i++) {
      int x = places[i][0];
      int y = places[i][1];
      for (int t = 0; t < with.length; t++) {
        double share =
            (around(with[t], x, y) - around(without[t], x, y)) / around(flashes[i], x, y);
        assertEquals(t == 5 ? 1 : 0, share, t == 5 ? 0.2 : 0.05, "flash " + i + ", frame " + t);
      }
    }
  }

  @Test
  void aTransientKeepsItsCourse() {
    Volume.Formula cell = Specimens.spot(40, 36, 0, 5);
    Movie.Scene scene =
        (x, y, z, t) ->
            TISSUE.at(x, y, z, t)
                + (t < 5 ? 0 : 20 * Math.exp((5 - t) / 2.0) * cell.at((int) x, (int) y, 0));
    Movie movie = new Movie(PLANE, 12, 1, scene);
    Volume[] restored = movie.frames(movie.restore(null, ACROSS).image());
    double rise = around(movie.truth[5], 40, 36) - around(movie.truth[4], 40, 36);
    for (int t = 0; t < restored.length; t++) {
      assertEquals(
          around(movie.truth[t], 40, 36), around(restored[t], 40, 36), 0.1 * rise, "frame " + t);
    }
  }

  @Test
  void everyFrameKeepsItsTotalUnderBleachingAndFlicker() {
    Movie.Scene scene =
        (x, y, z, t) -> TISSUE.at(x + t, y, z, t) * Math.pow(0.9, t) * (t % 3 == 0 ? 1.2 : 1);
    Movie movie = new Movie(PLANE, 20, 1, scene);
    Result result = movie.restore(null, ACROSS);
    Volume[] restored = movie.frames(result.image());
    for (int t = 0; t < restored.length; t++) {
      double total = movie.counts[t].statistics().getSum();
      assertEquals(total, restored[t].statistics().getSum(), 0.005 * total, "frame " + t);
    }
    assertTrue(movie.gain(result, movie.restore(null, ALONE)) > 3);
    assertTrue(result.notes().toString().contains("fluctuation analysis"));
  }

  @Test
  void badPixelsAndBlankFramesDoNotSpread() {
    Movie movie = new Movie(PLANE, 9, 1, Movie.shaken(TISSUE, 2));
    for (Volume frame : movie.counts) {
      frame.set(30, 30, 0, 5000);
      frame.paste(new Volume(new Shape(3, 3, 1)).fill(Float.NaN), 50, 10, 0);
    }
    movie.counts[2].fill(0);
    movie.truth[2].fill(0);
    Result result = movie.restore(null, ACROSS.residuals(true));
    assertTrue(movie.gain(result, movie.restore(null, ALONE)) > 2);
    assertTrue(result.warnings().toString().contains("hot"), result.warnings().toString());
    Volume residuals = movie.frames(result.residuals().get())[5];
    assertEquals(1, Volumes.dot(residuals, residuals) / PLANE.voxels(), 0.2);
  }

  @Test
  void threadsAndChosenOptionsRepeatTheResultAndTilesNearlyDo() {
    Shape wide = new Shape(330, 200, 1);
    Movie.Scene scene = Movie.flowing(Movie.still(Drawing.TISSUE, wide, 40, 1), 0.5);
    Movie movie = new Movie(wide, 3, 1, scene);
    Result first = movie.restore(null, ACROSS);
    Result again = movie.restore(null, first.chosen().threads(2));
    assertEquals(
        0,
        Volumes.largestDifference(movie.frames(first.image())[1], movie.frames(again.image())[1]));
    assertEquals(0, movie.gain(first, movie.restore(null, first.chosen().tile(170))), 0.15);
  }

  @Test
  void anySmallShapeKeepsItsLight() {
    Random random = new Random(4);
    for (int trial = 0; trial < 12; trial++) {
      Shape shape = new Shape(1 + random.nextInt(19), 2 + random.nextInt(9), 1 + random.nextInt(3));
      Movie movie = new Movie(shape, 2 + random.nextInt(4), trial, TISSUE);
      Volume[] restored = movie.frames(movie.restore(null, ACROSS.gain(1).lambda(1)).image());
      for (int t = 0; t < restored.length; t++) {
        double total = movie.counts[t].statistics().getSum();
        assertEquals(total, restored[t].statistics().getSum(), 0.005 * total, shape.toString());
      }
    }
  }

  @Test
  void refusesWhatIsNoTimeSeries() {
    Movie movie = new Movie(new Shape(8, 8, 4), 1, 1, TISSUE);
    assertRefused("set 'planes' to time", movie, ACROSS);
    assertRefused("'share'", movie, ACROSS.planes(Planes.TIME).share(false));
    assertRefused("unrelated", movie, ACROSS.planes(Planes.UNRELATED));
  }

  @Test
  void aBatchCarriesItToEveryFile(@TempDir Path folder) throws IOException {
    Path in = Files.createDirectory(folder.resolve("in"));
    Movie movie = new Movie(PLANE, 6, 1, TISSUE);
    Volume planes =
        Volume.of(new Shape(PLANE.nx, PLANE.ny, 6), (x, y, t) -> movie.counts[t].get(x, y, 0));
    ImagePlus series = Results.image("series", planes);
    series.setDimensions(1, 1, 6);
    IJ.saveAsTiff(series, in.resolve("a.tif").toString());
    Path one = folder.resolve("one.tif");
    new Cli("restore", in.resolve("a.tif"), one, "--across-time", "true")
        .expect(0, "across_time_reach=3");
    Files.copy(in.resolve("a.tif"), in.resolve("b.tif"));
    Path out = folder.resolve("out");
    new Cli("batch", "restore", in, out, "--across-time", "true", "--parameters-from", "a.tif")
        .expect(0, "restored=2");
    assertArrayEquals(
        (float[]) IJ.openImage(one.toString()).getStack().getPixels(3),
        (float[]) IJ.openImage(out.resolve("b.tif").toString()).getStack().getPixels(3));
  }

  private static void assertRefused(String words, Movie movie, Options options) {
    String message =
        assertThrows(LimpidException.class, () -> movie.restore(null, options)).getMessage();
    assertTrue(message.contains(words), message);
  }
}
