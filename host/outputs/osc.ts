import { toBuffer } from 'osc-min';
import type { Pose } from '../math/pose.js';

/** The OSC message `/pharos/pose x y z qw qx qy qz`, in float32, which is the one kind of real that every receiver has. */
export function oscPacket(pose: Pose): Uint8Array {
  const view = toBuffer({ address: '/pharos/pose', args: pose.map((value) => ({ type: 'float', value })) });
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}
