// What the tracker's monitor says of an IMU. It falls back to light alone by itself, so these cost only continuity.
import { OUTCOME_FIX } from '../../shared/pose/solver-counters.js';
import * as F from '../../shared/track/imu/faults.js';
import type { Problem, ProblemCode } from '../model/diagnosis.js';
import type { ImuHealth, ImuStatus } from '../model/imu.js';
import { percent } from './words.js';

interface ImuReading {
  imu?: ImuHealth & Partial<ImuStatus>;
  counters?: { outcomes: number[] };
}

/** Shares of the sweeps. A sound IMU carries nearly all, and a fault that has not passed is told sooner. */
const FUSED = { passed: 0.5, lasting: 0.85 };
const FEWEST_SWEEPS = 100;
const CALIBRATE = 'Run `pharos calibrate rig` on a recording of waving, which measures the IMU or names its fault.';

const FAULTS = new Map<number, [ProblemCode, string]>([
  [F.IMU_SILENT, ['imu-silent', "The IMU's samples stop for over 0.1 s. Check its wires, or the gaps in its file."]],
  [F.IMU_STUCK, ['imu-stuck', 'The IMU repeats one reading. Check its supply, and the program that reads it.']],
  [
    F.IMU_UNITS,
    [
      'imu-units',
      'The accelerometer does not feel 9.8 m/s^2. Give m/s^2, gravity included, and check its range setting.',
    ],
  ],
  [F.IMU_AXES, ['imu-axes', `Gravity does not point down along the IMU's axes as the rig gives them. ${CALIBRATE}`]],
  [
    F.IMU_MISFIT,
    [
      'imu-misfit',
      `The IMU's motion does not fit the light: its axes, the gyro's unit or its lag may be wrong. ${CALIBRATE}`,
    ],
  ],
  [F.IMU_SATURATED, ['imu-saturated', 'The IMU reaches the end of its range. Move the rig more gently.']],
]);

export function explainMissingImu(id: number): string {
  return id === 0 || id === 255
    ? 'No IMU answers. Check its supply and its four wires, or flash without --imu.'
    : `The chip on the IMU's wires has the id 0x${id.toString(16)}, which is not that of the one flashed for. Check the part.`;
}

export function findImuFaults(after: ImuReading, before?: ImuReading): Problem[] {
  const { imu } = after;
  if (!imu) return [];
  if (imu.starts === 0) return [{ code: 'imu-missing', message: explainMissingImu(imu.id ?? 0) }];
  const sweeps = (after.counters?.outcomes[OUTCOME_FIX] ?? 0) - (before?.counters?.outcomes[OUTCOME_FIX] ?? 0);
  if (sweeps < FEWEST_SWEEPS) return [];
  const share = Math.min(1, (imu.fusedSweeps - (before?.imu?.fusedSweeps ?? 0)) / sweeps);
  if (share >= (imu.fault === F.IMU_OK ? FUSED.passed : FUSED.lasting)) return [];
  const times = (fault: number): number =>
    imu.counts[fault] - (before?.imu?.counts[fault] ?? 0) + Number(fault === imu.fault);
  const [worst] = [...FAULTS.keys()].filter((fault) => times(fault) > 0).sort((a, b) => times(b) - times(a));
  const [code, cause] = FAULTS.get(worst ?? F.IMU_MISFIT) as [ProblemCode, string];
  return [{ code, message: `${cause} Light alone tracked ${percent(1 - share)} of the time.` }];
}
