import { rotationOf } from '../math/pose.js';
import { fromRotationVector, multiply } from '../math/quaternion.js';
import { DEGREE, MILLIMETRE } from '../math/units.js';
import type { TrackedPose } from '../model/tracking.js';
import type { World } from '../model/world.js';
import { fixed } from './io/number-text.js';

export const POSE_FORMATS = ['csv', 'jsonl', 'tum', 'vrduino'] as const;
export type PoseFormat = (typeof POSE_FORMATS)[number];

export interface PoseWriter {
  /** Goes before the first pose. It may be empty. */
  header: string;
  /** With its line end. */
  line(pose: TrackedPose & { board?: string }): string;
}

export interface PoseWriterOptions {
  /** CSV gets sigma, sigmaRotation and the velocity. Their cells are empty for a pose that states none. */
  full?: boolean;
  /** CSV gets a last column with the board's name. */
  named?: boolean;
  /** Gives the world of the pose being written. With it, the VRduino's format gets its lines BS and QC. */
  world?(): World;
}

/** Tenths of a microsecond, micrometre and microradian: below the noise of any station. */
const DECIMALS = 7;
const text = (value: number): string => fixed(value, DECIMALS);

const FULL_COLUMNS = ',sigma,sigmaRotation,vx,vy,vz,wx,wy,wz';
const NO_VELOCITY = Array<undefined>(6).fill(undefined);

function fullCells({ sigma, sigmaRotation, velocity }: TrackedPose): string {
  return `,${[sigma, sigmaRotation, ...(velocity ?? NO_VELOCITY)].map((value) => (value === undefined ? '' : text(value)))}`;
}

function csvWriter({ full, named }: PoseWriterOptions): PoseWriter {
  return {
    header: `t,x,y,z,qw,qx,qy,qz,rms,hits,flags${full ? FULL_COLUMNS : ''}${named ? ',board' : ''}\n`,
    line(one) {
      const cells = `${text(one.t)},${one.pose.map(text)},${text(one.rms)},${one.hits},${one.flags.join('+')}`;
      return `${cells}${full ? fullCells(one) : ''}${named ? `,${one.board ?? ''}` : ''}\n`;
    },
  };
}

const jsonLine: PoseWriter['line'] = ({ t, pose, rms, hits, flags, sigma, sigmaRotation, velocity, board }) => {
  let json = `{"t":${text(t)},"pose":[${pose.map(text)}],"rms":${text(rms)},"hits":${hits},"flags":${JSON.stringify(flags)}`;
  if (sigma !== undefined) json += `,"sigma":${text(sigma)}`;
  if (sigmaRotation !== undefined) json += `,"sigmaRotation":${text(sigmaRotation)}`;
  if (velocity) json += `,"velocity":[${velocity.map(text)}]`;
  if (board !== undefined) json += `,"board":${JSON.stringify(board)}`;
  return `${json}}\n`;
};

/** As evo reads it: eight numbers with single spaces between, and w last. */
const tumLine = ({ t, pose: [x, y, z, qw, qx, qy, qz] }: TrackedPose): string =>
  `${[t, x, y, z, qx, qy, qz, qw].map(text).join(' ')}\n`;

/**
 * As the VRduino's firmware prints it: millimetres, degrees, and w first. Its viewers level PS and QH by
 * Rx(pitch) Rz(roll) of the line BS, which takes the vertical to y. QC is an orientation that is level already.
 */
function vrduinoLines({ pose }: TrackedPose, world?: World): string {
  const position = pose.slice(0, 3).map((metres) => fixed(metres / MILLIMETRE, 3));
  const measured = `PS ${position.join(' ')}\nQH ${rotationOf(pose).map(text).join(' ')}\n`;
  if (!world) return measured;
  const [x, y, z] = world.up ?? [0, 1, 0];
  const [pitch, roll] = [-Math.atan2(z, Math.hypot(x, y)), Math.atan2(x, y)];
  const level = multiply(fromRotationVector([pitch, 0, 0]), fromRotationVector([0, 0, roll]));
  const tilt = world.up ? `BS ${fixed(pitch / DEGREE, 3)} ${fixed(roll / DEGREE, 3)} ${world.mode ?? -1}\n` : '';
  return `${tilt}${measured}QC ${multiply(level, rotationOf(pose)).map(text).join(' ')}\n`;
}

export function poseWriter(format: PoseFormat, options: PoseWriterOptions = {}): PoseWriter {
  if (format === 'csv') return csvWriter(options);
  const vrduino = (pose: TrackedPose): string => vrduinoLines(pose, options.world?.());
  return { header: '', line: { jsonl: jsonLine, tum: tumLine, vrduino }[format] };
}
