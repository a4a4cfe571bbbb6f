// A pose as a recording has it: Foxglove's PoseInFrame, and then our own fields.
import type { Pose } from '../../math/pose.js';
import type { TrackedPose, Velocity } from '../../model/tracking.js';
import { JsonTemplate } from './json-template.js';

export interface Timestamp {
  sec: number;
  nsec: number;
}

export const WORLD_FRAME = 'world';
export const storedPosition = ([x, y, z]: Pose) => ({ x, y, z });
export const storedRotation = ([, , , w, x, y, z]: Pose) => ({ x, y, z, w });

export function storedPose(timestamp: Timestamp, tracked: TrackedPose) {
  const { t, pose, rms, hits, flags, sigma, sigmaRotation, velocity } = tracked;
  const placement = { position: storedPosition(pose), orientation: storedRotation(pose) };
  return { timestamp, frame_id: WORLD_FRAME, pose: placement, t, rms, hits, flags, sigma, sigmaRotation, velocity };
}

export function storedTransform(timestamp: Timestamp, child: string, worldFromChild: Pose) {
  const placement = { translation: storedPosition(worldFromChild), rotation: storedRotation(worldFromChild) };
  return { timestamp, parent_frame_id: WORLD_FRAME, child_frame_id: child, ...placement };
}

const BLANK: TrackedPose = { t: 0, pose: [0, 0, 0, 0, 0, 0, 0], rms: 0, hits: 0, flags: [] };
const templateOf = (pose: TrackedPose): JsonTemplate => new JsonTemplate(storedPose({ sec: 0, nsec: 0 }, pose));
const stated = templateOf({ ...BLANK, sigma: 0, sigmaRotation: 0, velocity: [0, 0, 0, 0, 0, 0] });
const unstated = templateOf(BLANK);
/** The one that matched last is tried first. */
const templates = [stated, unstated];

/** An hour has 432,000 poses, and JSON.parse on them all was a third of the time that the viewer took to open it. */
export function quickPose(json: Uint8Array): TrackedPose | undefined {
  if (!(templates[0].matches(json) || templates.reverse()[0].matches(json))) return undefined;
  const n = templates[0].numbers;
  const [t, rms, hits] = [n[9], n[10], n[11]];
  const pose: Pose = [n[2], n[3], n[4], n[8], n[5], n[6], n[7]];
  if (templates[0] === unstated) return { t, pose, rms, hits, flags: [] };
  const velocity: Velocity = [n[14], n[15], n[16], n[17], n[18], n[19]];
  return { t, pose, rms, hits, flags: [], sigma: n[12], sigmaRotation: n[13], velocity };
}

/** Throws if the content is no pose. */
export function checkedPose(content: unknown): TrackedPose {
  const { pose: placement, t, rms, hits, flags, ...more } = content as ReturnType<typeof storedPose>;
  const { position: p, orientation: q } = placement;
  const pose: Pose = [p.x, p.y, p.z, q.w, q.x, q.y, q.z];
  if (![...pose, t, rms, hits].every(Number.isFinite) || !Array.isArray(flags)) throw new TypeError('not a pose');
  const { sigma, sigmaRotation, velocity } = more;
  if (sigma === undefined) return { t, pose, rms, hits, flags };
  if (velocity?.length !== 6 || ![sigma, sigmaRotation, ...velocity].every(Number.isFinite))
    throw new TypeError('not an uncertainty');
  return { t, pose, rms, hits, flags, sigma, sigmaRotation, velocity };
}
