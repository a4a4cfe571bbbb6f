// The room of `--port sim:room`, and what a person does in it to set it up.
import { compose, interpolatePose, makePose, type Pose } from '../../math/pose.js';
import { fromRotationVector, multiply, rotate } from '../../math/quaternion.js';
import { subtract, type Vector } from '../../math/vector.js';
import { type Motion, makeScene, type Scene } from '../../simulate/lighthouse/index.js';

export type Act = 'walk' | 'marks' | 'check' | 'pivot';

/** On the floor, in the room's true frame. */
export const ROOM_MARKS: Vector[] = [
  [0, 0, 0],
  [1, 0, 0],
  [0.2, 1, 0],
];
const CHECK_MARKS: Vector[] = [ROOM_MARKS[0], [-0.6, -0.5, 0]];
/** The end of the tool that the board is fixed to, in the rig's frame. */
export const TOOL_TIP: Vector = [0.02, -0.01, -0.15];
const PIVOT_POINT: Vector = [0.3, 0.2, 0.75];

/** The stations have told their ids by then. */
const LEAD_SECONDS = 3;
const CARRY_SECONDS = 3;
const REST_SECONDS = 4;
const TWIST_FROM_SECONDS = 30;
const LIFT = 0.3;

/** From 0 to 1, with no jump in speed or acceleration at either end. */
const eased = (share: number): number => share ** 3 * (10 - 15 * share + 6 * share ** 2);

/** Takes the board out of the walk, rests it on each mark in turn, and walks on. */
function restingOn(marks: Vector[], walk: Motion): Motion {
  const stops = [
    walk,
    ...marks.map((mark, i) => (): Pose => makePose(mark, fromRotationVector([0, 0, 0.4 - i]))),
    walk,
  ];
  return (t) => {
    const elapsed = Math.max(t - LEAD_SECONDS, 0);
    const leg = Math.min(Math.floor(elapsed / (CARRY_SECONDS + REST_SECONDS)), marks.length);
    const share = eased(Math.min((elapsed - leg * (CARRY_SECONDS + REST_SECONDS)) / CARRY_SECONDS, 1));
    const pose = interpolatePose(stops[leg](t), stops[leg + 1](t), share);
    pose[2] += 4 * LIFT * share * (1 - share);
    return pose;
  };
}

function pivoting(t: number): Pose {
  const lean = fromRotationVector([0.45 * Math.sin(1.3 * t), 0.45 * Math.sin(0.9 * t + 1), 0]);
  const rotation = multiply(lean, fromRotationVector([0, 0, 0.8 * Math.sin(0.5 * t)]));
  return makePose(subtract(PIVOT_POINT, rotate(rotation, TOOL_TIP)), rotation);
}

/** The walk, with brisk twisting once it has covered the room. */
export function twisting(room: Scene): Scene {
  const motion = (t: number): Pose => {
    const size = 0.3 * eased(Math.min(Math.max(t - TWIST_FROM_SECONDS, 0), 1));
    const turn = fromRotationVector([size * Math.sin(5.3 * t), size * Math.sin(4.1 * t), size * Math.sin(6.1 * t)]);
    return compose(room.motion(t), makePose([0, 0, 0], turn));
  };
  return { ...room, motion };
}

export const makeRoom = (rig?: Scene['rig']): Scene => makeScene({ stationCount: 2, motion: 'walk', rig });

/** `room`, with its walk replaced by one of the acts. */
export function acting(room: Scene, act: Act): Scene {
  const walk = room.motion;
  const motions = { walk, marks: restingOn(ROOM_MARKS, walk), check: restingOn(CHECK_MARKS, walk), pivot: pivoting };
  return { ...room, motion: motions[act] };
}
