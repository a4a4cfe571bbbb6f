import { pitchYawRollFromMatrix } from '../../shared/math/euler.js';
import { type Pose, positionOf, rotationOf } from '../math/pose.js';
import { conjugate, toMatrix } from '../math/quaternion.js';
import { DEGREE } from '../math/units.js';
import type { WorldKind } from '../model/world.js';
import { leftUpAhead } from './axes.js';

const CENTIMETRE = 0.01;

/**
 * Six little-endian doubles for opentrack's "UDP over network" input: centimetres to the user's left, up and back,
 * then degrees of yaw to the right, pitch up and roll to the left. The signs are those of its own Rift tracker.
 */
export function opentrackPacket(pose: Pose, world: WorldKind = 'station'): Uint8Array {
  const facingZ = leftUpAhead(pose, world);
  const [left, up, ahead] = positionOf(facingZ).map((metres) => metres / CENTIMETRE);
  // The head's rotation is Ry(-yaw) Rx(-pitch) Rz(-roll), so its inverse is Rz(roll) Rx(pitch) Ry(yaw).
  const turns = pitchYawRollFromMatrix(Float64Array.from(toMatrix(conjugate(rotationOf(facingZ)))));
  const packet = Buffer.alloc(48);
  [left, up, -ahead, turns[1] / DEGREE, turns[0] / DEGREE, turns[2] / DEGREE].forEach((value, index) => {
    packet.writeDoubleLE(value, index * 8);
  });
  return packet;
}
