import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { invert, positionOf, rotationOf } from '../../../host/math/pose.js';
import { toRotationVector } from '../../../host/math/quaternion.js';
import { median } from '../../../host/math/statistics.js';
import { findProgram, lacks } from '../../support/needs.js';

const SOURCE = fileURLToPath(new URL('ceres-adjust.cc', import.meta.url));
const compiler = findProgram('g++', 'CXX');

export const lacksCeres = () =>
  lacks(compiler && existsSync('/usr/include/ceres/ceres.h'), "g++ and Debian's libceres-dev", { optionalInCi: true });

function inputOf({ survey, frames, frameOf }, { fx, cx, cy }) {
  const poses = frames.map(({ pose }) => invert(pose));
  return [
    [fx, cx, cy, frames.length, survey.points.length, frameOf.length],
    ...poses.map((pose) => [...toRotationVector(rotationOf(pose)), ...positionOf(pose)]),
    ...survey.points,
    ...Array.from(frameOf, (frame, row) => [frame, survey.beacon[row], survey.u[row], survey.v[row]]),
  ]
    .flat()
    .join(' ');
}

/** Compiles the peer, and adjusts a network that has one undistorted camera and a pose in every frame. */
export function adjustWithCeres(network, camera) {
  const folder = mkdtempSync(join(tmpdir(), 'pharos-'));
  try {
    const program = join(folder, 'ceres-adjust');
    execFileSync(compiler, ['-O3', '-DNDEBUG', '-I/usr/include/eigen3', SOURCE, '-o', program, '-lceres', '-lglog']);
    const printed = execFileSync(program, { input: inputOf(network, camera), encoding: 'utf8' });
    const runs = printed
      .trim()
      .split('\n')
      .map((line) => line.split(' ').map(Number));
    return { rms: runs[0][0], seconds: median(runs.map(([, seconds]) => seconds)) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
