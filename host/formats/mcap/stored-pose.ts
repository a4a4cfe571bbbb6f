// A pose as a recording has it: Foxglove's PoseInFrame, and then our own fields.
import type { Pose } from '../../math/pose.js';
import type { TrackedPose } from '../../model/tracking.js';
import { JsonTemplate } from './json-template.js';

export interface Timestamp {
  sec: number;
  nsec: number;
}

export const WORLD_FRAME = 'world';
export const storedPosition = ([x, y, z]: Pose) => ({ x, y, z });
export const storedRotation = ([, , , w, x, y, z]: Pose) => ({ x, y, z, w });

export function storedPose(timestamp: Timestamp, { t, pose, rms, hits, flags }: TrackedPose) {
  const placement = { position: storedPosition(pose), orientation: storedRotation(pose) };
  return { timestamp, frame_id: WORLD_FRAME, pose: placement, t, rms, hits, flags };
}

const unflagged = new JsonTemplate(
  storedPose({ sec: 0, nsec: 0 }, { t: 0, pose: [0, 0, 0, 0, 0, 0, 0], rms: 0, hits: 0, flags: [] }),
);

/** An hour has 432,000 poses, and JSON.parse on them all was a third of the time that the viewer took to open it. */
export function quickPose(json: Uint8Array): TrackedPose | undefined {
  if (!unflagged.matches(json)) return undefined;
  const n = unflagged.numbers;
  return { t: n[9], pose: [n[2], n[3], n[4], n[8], n[5], n[6], n[7]], rms: n[10], hits: n[11], flags: [] };
}

/** Throws if the content is no pose. */
export function checkedPose(content: unknown): TrackedPose {
  const { pose: placement, t, rms, hits, flags } = content as ReturnType<typeof storedPose>;
  const { position: p, orientation: q } = placement;
  const pose: Pose = [p.x, p.y, p.z, q.w, q.x, q.y, q.z];
  if (![...pose, t, rms, hits].every(Number.isFinite) || !Array.isArray(flags)) throw new TypeError('not a pose');
  return { t, pose, rms, hits, flags };
}
