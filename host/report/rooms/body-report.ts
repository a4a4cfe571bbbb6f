import type { BodyCalibration } from '../../calibrate/body/calibrate-body.js';
import { showLength } from '../../calibrate/lighthouse/show.js';
import { positionOf } from '../../math/pose.js';
import { MILLIMETRE } from '../../math/units.js';
import { chart } from '../chart.js';
import { note, renderReport, verdict } from '../page.js';

export function describeBody({ summary: { body, sigma, poses } }: BodyCalibration): string {
  const place = positionOf(body).map((part) => part.toFixed(4));
  return `The tip is at ${place.join(',')} m in the rig's frame, +- ${showLength(sigma)}, from ${poses} poses.`;
}

export function bodyReport(calibration: BodyCalibration): string {
  const { summary, residuals } = calibration;
  return renderReport('Pivot calibration', [
    verdict(summary),
    note(describeBody(calibration)),
    chart({
      title: "The tip's distance from the pivot",
      x: { label: 'time (s)' },
      y: { label: 'distance (mm)' },
      series: [
        { x: residuals.map(({ t }) => t), y: residuals.map(({ distance }) => distance / MILLIMETRE), dots: true },
      ],
    }),
  ]);
}
