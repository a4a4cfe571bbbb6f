import { describeUnused } from '../findings/unused.js';
import { percent } from '../findings/words.js';
import { MILLIMETRE } from '../math/units.js';
import type { Diagnosis, DiodeReport, StationReport } from '../model/diagnosis.js';

const MICRO = 1e-6;
const UNKNOWN = '-';

const shown = (value: number | undefined, unit: number, decimals: number): string =>
  value === undefined ? UNKNOWN : (value / unit).toFixed(decimals);

function table(header: string[], rows: (string | number)[][]): string[] {
  if (rows.length === 0) return [];
  const cells = [header, ...rows.map((row) => row.map(String))];
  const widths = header.map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  return ['', ...cells.map((row) => row.map((cell, column) => cell.padStart(widths[column])).join('  '))];
}

const diodeRow = ({ diode, rate, widths, hits, hitWidth, doubleHitShare }: DiodeReport): (string | number)[] => [
  diode,
  shown(rate, 1, 0),
  widths?.map((width) => shown(width, MICRO, 0)).join('/') ?? UNKNOWN,
  hits,
  shown(hitWidth, MICRO, 1),
  percent(doubleHitShare),
];

const stationRow = (station: StationReport): (string | number)[] => [
  station.id ?? 'unknown',
  station.version,
  station.mode ?? station.channel ?? UNKNOWN,
  station.calibrated ? 'yes' : 'no',
  station.worldFromStation ? 'yes' : 'no',
  station.sweeps,
  percent(station.lostSyncShare),
  shown(station.range, 1, 2),
  shown(station.rms, MICRO, 0),
];

/** A diagnosis for people. */
export function diagnosisText(diagnosis: Diagnosis): string {
  const { source, seconds, diodes, stations, poses, poseShare, jitter, unused = [], problems } = diagnosis;
  const rest = jitter === undefined ? '' : `, jitter at rest ${shown(jitter, MILLIMETRE, 2)} mm`;
  return [
    `${source}: ${seconds.toFixed(1)} s, ${poses} poses (${percent(poseShare)} of the usable sweeps)${rest}`,
    ...unused.map(describeUnused),
    ...table(
      ['diode', 'pulses/s', 'widths 5/50/95 % (us)', 'hits', 'hit width (us)', 'double hits'],
      diodes.map(diodeRow),
    ),
    ...table(
      ['station', 'version', 'mode/channel', 'calibrated', 'placed', 'sweeps', 'lost syncs', 'range (m)', 'rms (urad)'],
      stations.map(stationRow),
    ),
    '',
    ...(problems.length > 0 ? problems.map(({ code, message }) => `${code}: ${message}`) : ['No problems found.']),
  ].join('\n');
}
