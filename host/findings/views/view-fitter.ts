// The poses here are the core's own `refined` ones. The calibration's views are no use instead: they exist to start from
// a rig file that is millimetres off, and so accept the very misfits that are the evidence here.
import { StationTable } from '../../../shared/lighthouse/station.js';
import { Sweep } from '../../../shared/lighthouse/sweep.js';
import { sweepAngle } from '../../../shared/lighthouse/sweep-model.js';
import { HITS_PER_DIODE } from '../../../shared/pose/sweep-matcher.js';
import { FrameSolver, METHOD_REFINED } from '../../../shared/track/frame-solver.js';
import { type Pose, poseOfTransform, rotationOf, transformPoint } from '../../math/pose.js';
import { rotate } from '../../math/quaternion.js';
import { rms } from '../../math/statistics.js';
import { dot, unit } from '../../math/vector.js';
import { coreRig, setSeconds } from '../../model/core.js';
import type { RigDescription } from '../../model/tracking.js';
import type { View } from './moments.js';

/** A residual counts for no more than this: 5 mm at 1 m. */
const UNEXPLAINED = 5e-3;
/** The cosine beyond which a diode would have been lit from behind. */
const FROM_BEHIND = 0.3;
const POSE_FREEDOMS = 6;

export interface ViewFit {
  /** Missing when no pose fits. */
  solution?: { stationFromRig: Pose; rms: number };
  /** How far each hit is from the pose. */
  residuals: { diode: number; size: number }[];
  /** The standard deviation of an angle that they imply, since the pose has absorbed six of them. */
  misfit: number;
}

export const diodesInBoth = ({ planes: [first, second] }: View): number[] =>
  first.map(({ diode }) => diode).filter((diode) => second.some((hit) => hit.diode === diode));

/** Solves single views, each in the frame of its own station and with no history. */
export class ViewFitter {
  private readonly alone = new StationTable(1, 0);
  private readonly solver: FrameSolver;
  private readonly sweep: Sweep;
  private solution: ViewFit['solution'];
  private seconds = 0;

  constructor(
    readonly rig: RigDescription,
    readonly table: StationTable,
  ) {
    this.sweep = new Sweep(rig.sensors.length * HITS_PER_DIODE);
    // Without normals the solver cannot refuse a rig that is lit from behind, and that is evidence here.
    const bare = coreRig({ sensors: rig.sensors.map(({ position }) => ({ position })) });
    this.solver = new FrameSolver(
      bare,
      this.alone,
      {
        onFix: (fix) => {
          this.solution = { stationFromRig: poseOfTransform(fix.worldFromRig), rms: fix.rms };
        },
      },
      METHOD_REFINED,
    );
  }

  /** With `order`, the hits of input i are taken for those of diode `order[i]`. */
  fit(view: View, order?: readonly number[]): ViewFit {
    const planes = view.planes.map((hits) =>
      hits.map(({ diode, angle }) => ({ diode: order?.[diode] ?? diode, angle })),
    );
    this.alone.slots[0].copyIdentity(this.table.slots[view.slot]);
    // With an id, the solver would hold to the first station that it met.
    this.alone.slots[0].id = 0;
    this.solution = undefined;
    setSeconds(this.sweep.time, ++this.seconds);
    planes.forEach((hits, axis) => {
      Object.assign(this.sweep, { axis, count: 0 });
      for (const { diode, angle } of hits) this.sweep.add(diode, angle, 0);
      this.solver.onSweep(this.sweep);
    });
    const residuals = planes.flatMap((hits, axis) =>
      hits.map(({ diode, angle }) => ({
        diode,
        size: Math.min(UNEXPLAINED, Math.abs(angle - this.predict(diode, axis))),
      })),
    );
    const misfit = rms(residuals.map(({ size }) => size)) / Math.sqrt(1 - POSE_FREEDOMS / residuals.length);
    return { solution: this.solution, residuals, misfit };
  }

  /** Infinite if the plane cannot have hit the diode. */
  private predict(diode: number, axis: number): number {
    if (!this.solution) return Number.POSITIVE_INFINITY;
    const { stationFromRig } = this.solution;
    const { position, normal } = this.rig.sensors[diode];
    const point = transformPoint(stationFromRig, position);
    const isAverted = normal && dot(rotate(rotationOf(stationFromRig), unit(normal)), unit(point)) > FROM_BEHIND;
    if (isAverted) return Number.POSITIVE_INFINITY;
    const inStation = Float64Array.from(point);
    return sweepAngle(this.alone.slots[0], axis, inStation, inStation);
  }
}
