import type { FrameCalibration } from '../../calibrate/frame/calibrate-frame.js';
import type { Mark } from '../../calibrate/frame/rests.js';
import { showLength } from '../../calibrate/lighthouse/show.js';
import { stationName } from '../../calibrate/lighthouse/walk.js';
import { MILLIMETRE } from '../../math/units.js';
import { map } from '../map.js';
import { note, renderReport, table, verdict } from '../page.js';

const ROLES = ['the origin', 'along x'];
const roleOf = (index: number): string => ROLES[index] ?? 'on the floor';
const timeOf = ({ start, end }: Mark): string => `${start.toFixed(1)} to ${end.toFixed(1)} s`;
/** With no sign before a zero. */
const metres = (value: number): string => (Math.round(value / MILLIMETRE) * MILLIMETRE + 0).toFixed(3);

const describeScale = ({ summary }: FrameCalibration): string =>
  summary.sigmaScale === undefined
    ? 'The scale is unchanged. To correct it, measure the distance between the first two marks and give it as --distance.'
    : `All lengths were multiplied by ${summary.scale.toFixed(4)}, to fit the measured distance.`;

export function describeMarks(calibration: FrameCalibration): string {
  const lines = calibration.summary.marks.map(
    (mark, i) =>
      `Mark ${i + 1}, ${roleOf(i)} (${timeOf(mark)}): ${mark.position.map(metres).join(', ')} m, +- ${showLength(mark.sigma)}.`,
  );
  return [...lines, describeScale(calibration)].join('\n');
}

export function frameReport(calibration: FrameCalibration): string {
  const { marks } = calibration.summary;
  const stations = calibration.stations.flatMap(({ worldFromStation: pose, ...station }) =>
    pose ? [{ x: pose[0], y: pose[1], label: stationName(station) }] : [],
  );
  const rows = marks.map((mark, i) => [
    `${i + 1}, ${roleOf(i)}`,
    timeOf(mark),
    ...mark.position.map(metres),
    mark.sigma / MILLIMETRE,
  ]);
  const layers = [
    { label: 'marks', points: marks.map(({ position: [x, y] }, i) => ({ x, y, label: `${i + 1}` })) },
    { label: 'stations', points: stations },
  ];
  return renderReport("The room's frame", [
    verdict(calibration.summary),
    note(describeScale(calibration)),
    table('Marks', ['mark', 'time', 'x (m)', 'y (m)', 'z (m)', '± mm'], rows),
    map({ title: 'From above', xLabel: 'x (m)', yLabel: 'y (m)', layers }),
  ]);
}
