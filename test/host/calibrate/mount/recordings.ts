import { readPairs } from '../../../../host/formats/pairs.js';
import { readPoseStream } from '../../../../host/formats/pose-stream.js';
import { invert } from '../../../../host/math/pose.js';
import { dataPath } from '../../../support/needs.js';

/** The RMS translation residual of OpenCV 4.6's best hand-eye method on the pairs, and the offset of the streams. */
export const MOUNT_RECORDINGS = [
  { name: 'ethz-robot-arm', openCvMillimetres: 3.58, timeOffset: -0.017 },
  { name: 'ethz-vicon', openCvMillimetres: 12.69, timeOffset: 0.017 },
  { name: 'kuka', openCvMillimetres: 0.651 },
];

export const realPairs = (name) => readPairs(dataPath(`${name}/pairs.csv`));

export async function realStreams(name) {
  const eye = await readPoseStream(dataPath(`${name}/eye.csv`));
  return {
    head: await readPoseStream(dataPath(`${name}/hand.csv`)),
    sensor: eye.map(({ t, pose }) => ({ t, pose: invert(pose) })),
  };
}
