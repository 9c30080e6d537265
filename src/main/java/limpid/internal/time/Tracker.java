package limpid.internal.time;

import java.util.Arrays;
import limpid.internal.grid.Volume;
import limpid.internal.grid.Workers;

/**
 * Follows one frame's specimen through the frames on one side of it. Each is matched with the frame
 * itself, starting from the motion of the one before, so that errors do not add up.
 */
final class Tracker {

  private final Guide own;
  private final Workers workers;
  private final Flow flow;
  private final double stiffness;
  private int lag;

  Tracker(Guide own, double stiffness, Workers workers) {
    this.stiffness = stiffness;
    this.own = own;
    this.workers = workers;
    flow = new Flow(own);
  }

  /** Returns the motion to the next frame, which holds until the next call. */
  Flow next(Guide other) {
    if (lag > 0) {
      // Local flow tends to go on as it went; a stage's jitter does not.
      flow.extendLocalMotion(1f / lag);
    }
    lag++;
    Volume moved = flow.undo(other, JumpSearch.LEVEL, workers);
    int[] jump = JumpSearch.find(own.level(JumpSearch.LEVEL), moved);
    for (int axis = 0; axis < flow.along.length; axis++) {
      flow.shift(axis, jump[axis] * Guide.bin(JumpSearch.LEVEL, axis));
    }
    if (Arrays.stream(jump).anyMatch(voxels -> voxels != 0)) {
      moved = flow.undo(other, JumpSearch.LEVEL, workers);
    }
    step(JumpSearch.LEVEL, moved);
    // A specimen that deforms needs a second step.
    for (int i = 0; i < (stiffness < TimeTuning.STIFFEST ? 2 : 1); i++) {
      step(0, flow.undo(other, 0, workers));
    }
    return flow;
  }

  private void step(int level, Volume moved) {
    new FlowStep(flow, level, own.level(level), moved, workers).take((float) (stiffness / lag));
  }
}
