import { toBuffer } from 'osc-min';
import type { Pose } from '../math/pose.js';

const FLOAT_BYTES = 4;
const blank = toBuffer({ address: '/pharos/pose', args: Array(7).fill({ type: 'float', value: 0 }) });
const BLANK = new Uint8Array(blank.buffer, blank.byteOffset, blank.byteLength);

/** The OSC message `/pharos/pose x y z qw qx qy qz`, in float32, which is the one kind of real that every receiver has. */
export function oscPacket(pose: Pose): Uint8Array {
  // Encoding the whole message anew made its median latency 0.1 ms longer than opentrack's (measured).
  const packet = BLANK.slice();
  const values = new DataView(packet.buffer, packet.length - pose.length * FLOAT_BYTES);
  for (const [at, value] of pose.entries()) values.setFloat32(at * FLOAT_BYTES, value);
  return packet;
}
