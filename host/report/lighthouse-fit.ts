// What the reports of both Lighthouse calibrations say about the fit.
import type { FitSummary, Residual } from '../calibrate/lighthouse/fit-quality.js';
import { MILLIMETRE } from '../math/units.js';
import { chart, histogram } from './chart.js';
import { display, type Html } from './html.js';
import { figures, heading, note } from './page.js';

const MICRO = 1e6;
/** In metres: a usual distance, at which to say what an angle means. */
const RANGE = 3;

export const describeFit = ({ hits, moments, rejected, rms }: FitSummary): string =>
  `${hits} hits in ${moments} moments fit to ${(rms * MICRO).toFixed(0)} urad RMS; ${rejected} more were rejected.`;

export function fitBlocks({ hits, moments, rejected, rms, noise }: FitSummary, residuals: Residual[]): Html[] {
  const angles = residuals.map(({ angle }) => angle * MICRO);
  const label = 'measured less predicted (µrad)';
  return [
    heading('The fit'),
    figures([
      {
        label: 'Residual',
        value: rms * MICRO,
        unit: 'µrad RMS',
        detail: `${display((rms * RANGE) / MILLIMETRE)} mm at ${RANGE} m from a station`,
      },
      { label: 'Noise of a hit', value: noise.own * MICRO, unit: 'µrad', detail: 'good diodes give 30 to 50' },
      { label: 'Noise of a sweep', value: noise.shared * MICRO, unit: 'µrad', detail: 'shared by all its hits' },
      { label: 'Hits used', value: hits, detail: `in ${moments} moments; ${rejected} rejected` },
    ]),
    note('Residuals that swell for a while mean jerky motion, a half-shaded diode, or a station that was touched.'),
    chart({
      title: 'Residuals over time',
      x: { label: 'time (s)' },
      y: { label },
      series: [{ x: residuals.map(({ time }) => time), y: angles, dots: true }],
    }),
    histogram({ title: 'Residuals', label, values: angles }),
  ];
}
