package limpid.internal.time;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import limpid.internal.grid.Shape;
import limpid.internal.grid.Volume;
import limpid.testing.Volumes;
import org.junit.jupiter.api.Test;

/** The boxes in which a volume too large for the memory is fused. */
class BoxTest {
  @Test
  void coresGiveBackTheWholeOnce() {
    Random random = new Random(1);
    for (int trial = 0; trial < 6; trial++) {
      Shape shape = new Shape(200 + random.nextInt(200), 1 + random.nextInt(300), 1 + trial % 2);
      Volume whole = Volumes.random(shape, trial);
      Volume gathered = new Volume(shape);
      long voxels = 0;
      for (Box box : Box.covering(shape, 80_000)) {
        assertTrue(box.shape.voxels() <= 80_000);
        voxels += box.core(box.read(whole::crop)).shape.voxels();
        box.write(box.read(whole::crop), gathered::paste);
      }
      assertEquals(shape.voxels(), voxels);
      assertEquals(0, Volumes.largestDifference(gathered, whole));
    }
  }
}
