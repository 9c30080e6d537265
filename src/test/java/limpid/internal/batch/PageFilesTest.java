package limpid.internal.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PageFilesTest {
  @TempDir Path folder;

  @Test
  void pagesAreAddedOnResumingAndNeverOutliveTheirResult() throws IOException {
    Plate plate = new Plate(folder);
    Path out = folder.resolve("out");
    PageFiles pages = new PageFiles(out.resolve("e.tif"));
    plate.run(out, "--filter", "e.tif");
    assertFalse(pages.exist());
    plate.run(out, "--filter", "e.tif", "--pages");
    assertTrue(pages.exist());
    plate.run(out, "--filter", "e.tif", "--lambda", 3);
    assertFalse(Files.exists(out.resolve("e.tif.png")));
  }

  @Test
  void aPictureOfTheUsersIsKept() throws IOException {
    Plate plate = new Plate(folder);
    Path out = Files.createDirectory(folder.resolve("out"));
    Path own = Files.write(out.resolve("e.tif.png"), new byte[3]);
    plate.run(out, "--filter", "e.tif", "--pages");
    assertEquals(3, Files.size(own));
    assertTrue(Plate.column(out, "error").get(0).contains("exists already"));
  }
}
