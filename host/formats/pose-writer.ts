import { MILLIMETRE } from '../math/units.js';
import type { TrackedPose } from '../model/tracking.js';
import { fixed } from './io/number-text.js';

export const POSE_FORMATS = ['csv', 'jsonl', 'tum', 'vrduino'] as const;
export type PoseFormat = (typeof POSE_FORMATS)[number];

export interface PoseWriter {
  /** Goes before the first pose. It may be empty. */
  header: string;
  /** With its line end. */
  line(pose: TrackedPose): string;
}

/** Tenths of a microsecond, micrometre and microradian: below the noise of any station. */
const DECIMALS = 7;
const text = (value: number): string => fixed(value, DECIMALS);

const WRITERS: Record<PoseFormat, PoseWriter> = {
  csv: {
    header: 't,x,y,z,qw,qx,qy,qz,rms,hits,flags\n',
    line: ({ t, pose, rms, hits, flags }) => `${text(t)},${pose.map(text)},${text(rms)},${hits},${flags.join('+')}\n`,
  },
  jsonl: {
    header: '',
    line: ({ t, pose, rms, hits, flags }) =>
      `{"t":${text(t)},"pose":[${pose.map(text)}],"rms":${text(rms)},"hits":${hits},"flags":${JSON.stringify(flags)}}\n`,
  },
  // As evo reads it: eight numbers with single spaces between, and w last.
  tum: {
    header: '',
    line: ({ t, pose: [x, y, z, qw, qx, qy, qz] }) => `${[t, x, y, z, qx, qy, qz, qw].map(text).join(' ')}\n`,
  },
  // As the VRduino's firmware prints it: millimetres, and w first.
  vrduino: {
    header: '',
    line({ pose }) {
      const position = pose.slice(0, 3).map((metres) => fixed(metres / MILLIMETRE, 3));
      return `PS ${position.join(' ')}\nQH ${pose.slice(3).map(text).join(' ')}\n`;
    },
  },
};

export const poseWriter = (format: PoseFormat): PoseWriter => WRITERS[format];
