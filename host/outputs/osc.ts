import { toBuffer } from 'osc-min';
import { pitchYawRollFromMatrix } from '../../shared/math/euler.js';
import { InputError } from '../errors.js';
import { type Pose, positionOf, rotationOf } from '../math/pose.js';
import { conjugate, toMatrix } from '../math/quaternion.js';
import { DEGREE } from '../math/units.js';
import type { WorldKind } from '../model/world.js';
import { leftUpAhead } from './axes.js';
import { OSC_STYLES, type OscStyle } from './osc-styles.js';

/** The packets of one pose of one board. */
export type OscEncoder = (pose: Pose, world: WorldKind) => Uint8Array[];

const FLOAT_BYTES = 4;
const VRCHAT_TRACKERS = 8;

/** A message that ends in so many float32, which is the one kind of real that every receiver has. */
function message(address: string, floats: number, ...texts: string[]): (values: number[]) => Uint8Array {
  const blank = toBuffer({ address, args: [...texts, ...Array(floats).fill({ type: 'float', value: 0 })] });
  const bytes = new Uint8Array(blank.buffer, blank.byteOffset, blank.byteLength);
  // Encoding the whole message anew made its median latency 0.1 ms longer than opentrack's (measured).
  return (values) => {
    const packet = bytes.slice();
    const view = new DataView(packet.buffer, packet.length - floats * FLOAT_BYTES);
    for (const [at, value] of values.entries()) view.setFloat32(at * FLOAT_BYTES, value);
    return packet;
  };
}

/** Unity's axes are left-handed: x right, y up and z ahead. Reversing x reverses the turns about the other two. */
function unityPose(pose: Pose, world: WorldKind): Pose {
  const [left, up, ahead, qw, qx, qy, qz] = leftUpAhead(pose, world);
  return [-left, up, ahead, qw, qx, -qy, -qz];
}

function pharosEncoder(name?: string): OscEncoder {
  const whole = message(name === undefined ? '/pharos/pose' : `/pharos/${name}/pose`, 7);
  return (pose) => [whole(pose)];
}

function vrchatEncoder(tracker: string): OscEncoder {
  const [position, rotation] = ['position', 'rotation'].map((part) =>
    message(`/tracking/trackers/${tracker}/${part}`, 3),
  );
  return (pose, world) => {
    const unity = unityPose(pose, world);
    // Unity's Euler angles mean Ry Rx Rz, whose inverse is Rz Rx Ry with every angle reversed.
    const turns = pitchYawRollFromMatrix(Float64Array.from(toMatrix(conjugate(rotationOf(unity)))));
    return [position(positionOf(unity)), rotation(Array.from(turns, (turn) => -turn / DEGREE))];
  };
}

function vmcEncoder(serial = 'pharos'): OscEncoder {
  const tracker = message('/VMC/Ext/Tra/Pos', 7, serial);
  return (pose, world) => {
    const [x, y, z, qw, qx, qy, qz] = unityPose(pose, world);
    return [tracker([x, y, z, qx, qy, qz, qw])];
  };
}

/** For the board `name` among `names`. VRChat numbers them in that order, and knows one called `head` by its name. */
export function oscEncoder(style: OscStyle, name?: string, names = [name]): OscEncoder {
  if (!OSC_STYLES.includes(style))
    throw new InputError(`no OSC style is called ${style}. Use ${OSC_STYLES.join(', ')}.`);
  if (style !== 'vrchat') return style === 'vmc' ? vmcEncoder(name) : pharosEncoder(name);
  const numbered = names.filter((other) => other !== 'head');
  if (numbered.length > VRCHAT_TRACKERS)
    throw new InputError(`VRChat takes ${VRCHAT_TRACKERS} trackers and one called head. Give fewer boards.`);
  return vrchatEncoder(name === 'head' ? name : String(numbered.indexOf(name) + 1));
}
