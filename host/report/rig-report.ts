import { rigRadius } from '../calibrate/lighthouse/rig-shape.js';
import type { RigCalibration } from '../calibrate/rig/calibrate-rig.js';
import { MILLIMETRE } from '../math/units.js';
import { norm, scale } from '../math/vector.js';
import type { Html } from './html.js';
import { describeImuMount, imuMountRows } from './imu-mount-text.js';
import { describeFit, fitBlocks } from './lighthouse-fit.js';
import { magnification } from './magnification.js';
import { map } from './map.js';
import { heading, note, renderReport, table, verdict } from './page.js';

/** The longest arrows, as a share of the rig's radius. */
const ARROW_SHARE = 0.5;
const SCALE_TEXTS = {
  baseline: 'The size comes from the baseline given.',
  stations:
    'The size comes from the distance between the stations in their file, so it shares any error of that distance.',
  rig: "The size is the old rig's. To measure it too, record two stations and give --baseline.",
};

export function describeRig({ rig, summary }: RigCalibration): string {
  const shown = (length: number): string => (length / MILLIMETRE).toFixed(2);
  const lines = summary.sensors.map(({ position, sigma, shift }, sensor) => {
    const change = sigma === null ? 'left unmoved' : `+- ${shown(sigma)}, moved by ${shown(norm(shift))}`;
    return `Diode ${sensor}: ${position.map(shown).join(', ')} mm, ${change}.`;
  });
  const imu = summary.imu && rig.imu ? describeImuMount(summary.imu, rig.imu) : [];
  return [...lines, ...imu, SCALE_TEXTS[summary.scaleFrom], describeFit(summary)].join('\n');
}

function diodeMap({ summary }: RigCalibration, title: string, upwards: 1 | 2, factor: number): Html {
  const points = summary.sensors.map(({ position, shift }, sensor) => {
    const [place, arrow] = [scale(position, 1 / MILLIMETRE), scale(shift, factor / MILLIMETRE)];
    return {
      x: place[0],
      y: place[upwards],
      label: `${sensor}`,
      arrow: [arrow[0], arrow[upwards]] as [number, number],
    };
  });
  return map({ title, xLabel: 'x (mm)', yLabel: `${'xyz'[upwards]} (mm)`, layers: [{ points }] });
}

export function rigReport(calibration: RigCalibration): string {
  const { rig, summary, residuals } = calibration;
  const factor = magnification(
    summary.sensors.map(({ shift }) => norm(shift)),
    ARROW_SHARE * rigRadius(rig),
  );
  const rows = summary.sensors.map(({ position, sigma, shift, hits }, sensor) => [
    sensor,
    ...scale(position, 1 / MILLIMETRE),
    sigma === null ? 'unmoved' : sigma / MILLIMETRE,
    norm(shift) / MILLIMETRE,
    hits,
  ]);
  return renderReport('Rig calibration', [
    verdict(summary),
    note(SCALE_TEXTS[summary.scaleFrom]),
    table('Diodes', ['diode', 'x (mm)', 'y (mm)', 'z (mm)', '± mm', 'moved (mm)', 'hits'], rows),
    ...(summary.imu && rig.imu
      ? [table('IMU', ['', 'measured', '±', 'in the rig file'], imuMountRows(summary.imu, rig.imu))]
      : []),
    heading('Changes'),
    note(`The arrows show how each diode moved from the old rig, ${factor} times as long.`),
    diodeMap(calibration, 'From the front', 1, factor),
    diodeMap(calibration, 'From the edge', 2, factor),
    ...fitBlocks(summary, residuals),
  ]);
}
