import { conjugate, multiply, toRotationVector } from '../math/quaternion.js';
import { DEGREE, MILLIMETRE } from '../math/units.js';
import { norm, scale } from '../math/vector.js';
import type { Alignment, ImuCalibration } from '../model/imu.js';
import { chart } from './chart.js';
import { display, type Html } from './html.js';
import { figures, heading, note, renderReport, table, verdict } from './page.js';

const AXES = ['x', 'y', 'z'];

const turnDegrees = ({ opticalFromImu }: Alignment): number[] => scale(toRotationVector(opticalFromImu), 1 / DEGREE);
const decimals = (values: readonly number[], count: number): string => values.map((v) => v.toFixed(count)).join(', ');
const diagonal = ({ scaleMatrix }: Alignment): number[] => AXES.map((_, axis) => scaleMatrix[4 * axis]);

/** The summary for a terminal. */
export function describeAlignment(result: ImuCalibration): string {
  return [
    `opticalFromImu  ${result.opticalFromImu.map((part) => part.toFixed(6))} at ${result.t.toFixed(1)} s`,
    `  as a turn     ${decimals(turnDegrees(result), 2)} degrees about x, y, z, give or take ${(result.sigma / DEGREE).toFixed(2)}`,
    `  drift         ${((norm(result.driftRate) * 60) / DEGREE).toFixed(1)} degrees a minute`,
    `time offset     ${result.timeOffset.toFixed(4)} s, optical minus IMU`,
    `lever arm       ${decimals(scale(result.leverArm, 1 / MILLIMETRE), 1)} mm`,
    `fit error       ${display(result.fitError / MILLIMETRE)} mm in ${display(result.motion / MILLIMETRE)} mm of filtered motion`,
    `scale           ${decimals(diagonal(result), 3)} along x, y, z`,
  ].join('\n');
}

function charts({ history, opticalFromImu }: ImuCalibration): Html[] {
  const x = history.map(({ t }) => t - history[0].t);
  const overTime = (
    title: string,
    y: { label: string; log?: boolean },
    labels: string[],
    values: (step: Alignment) => number[],
  ): Html => {
    const rows = history.map(values);
    const series = labels.map((label, i) => ({ label, x, y: rows.map((row) => row[i]) }));
    return chart({ title, x: { label: 'time since the first estimate (s)' }, y, series });
  };
  const fromLast = (step: Alignment): number[] =>
    scale(toRotationVector(multiply(step.opticalFromImu, conjugate(opticalFromImu))), 1 / DEGREE);
  return [
    overTime(
      'Convergence: the estimate less the last one',
      { label: 'degrees' },
      AXES.map((axis) => `about ${axis}`),
      fromLast,
    ),
    overTime('Uncertainty', { label: 'degrees', log: true }, ['about the least certain axis'], (step) => [
      step.sigma / DEGREE,
    ]),
    overTime('Residual against motion', { label: 'mm RMS', log: true }, ['filtered motion', 'fit error'], (step) => [
      step.motion / MILLIMETRE,
      step.fitError / MILLIMETRE,
    ]),
    overTime('Diagonal of the scale matrix', { label: 'optical over inertial' }, AXES, diagonal),
  ];
}

export function imuReport(result: ImuCalibration): string {
  const { timeOffsetSigma, scaleMatrix } = result;
  const turn = turnDegrees(result);
  return renderReport('IMU alignment', [
    verdict(result),
    figures([
      {
        label: 'Optical from IMU',
        value: Math.hypot(...turn),
        unit: '°',
        detail: `${decimals(turn, 2)} about x, y, z`,
      },
      {
        label: 'Uncertainty',
        value: (result.sigma / DEGREE).toFixed(2),
        unit: '°',
        detail: `${result.method}, ${result.memorySeconds} s of memory`,
      },
      {
        label: 'Optical minus IMU time',
        value: result.timeOffset.toFixed(4),
        unit: 's',
        detail: timeOffsetSigma === undefined ? 'not measured' : 'found from the motion',
      },
      {
        label: 'Fit error',
        value: result.fitError / MILLIMETRE,
        unit: 'mm',
        detail: `in ${display(result.motion / MILLIMETRE)} mm of motion`,
      },
      { label: 'Drift', value: ((norm(result.driftRate) * 60) / DEGREE).toFixed(1), unit: '°/min' },
    ]),
    heading('Residuals and convergence'),
    note(
      "A steady slope in the estimate is the gyro's drift. Trust the result when the fit error is well below the motion and the scale is near 1.",
    ),
    ...charts(result),
    table(
      'Scale matrix of the RLS fit, and lever arm',
      ['', ...AXES],
      [
        ...AXES.map((axis, row) => [
          `scale, row ${axis}`,
          ...scaleMatrix.slice(3 * row, 3 * row + 3).map((entry) => entry.toFixed(3)),
        ]),
        ['lever arm (mm)', ...result.leverArm.map((metres) => (metres / MILLIMETRE).toFixed(1))],
      ],
    ),
  ]);
}
