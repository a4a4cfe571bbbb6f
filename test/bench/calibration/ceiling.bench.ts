// The papers' ceiling, through the command line from file to file, at the paper's size and at ten times that.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readBeacons } from '../../../host/formats/beacons-file.js';
import { mean } from '../../../host/math/statistics.js';
import { errorsInSigmas, fitToTruth } from '../../host/solve/recordings.js';
import { pharosArguments } from '../../support/cli.js';
import { figure } from '../figure.js';

const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

function pharos(...words) {
  const start = performance.now();
  const command = ['--import', PRINT_PEAK, ...pharosArguments, ...words, '--json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  const megabytes = (/peak (\d+)\s*$/.exec(stderr)[1] * 1024) / 1e6;
  return { summary: JSON.parse(stdout), seconds: (performance.now() - start) / 1000, megabytes };
}

async function calibrate(folder, observations, limits) {
  const path = (name) => join(folder, name);
  pharos('simulate', 'ceiling', '--out', folder, '--observations', observations);
  const inputs = [path('sightings.csv'), '--cameras', path('cameras.json'), '--beacons', path('beacons.csv')];
  const { summary, seconds, megabytes } = pharos('calibrate', 'beacons', ...inputs, '--out', path('found.csv'));
  const truth = await readBeacons(path('truth_beacons.csv'));
  const fit = fitToTruth(summary.beacons, truth);
  const covered = errorsInSigmas(summary.beacons, truth, fit.apply).map((ratio) => Number(ratio < 2));
  const name = `${observations} observations (${summary.sightings} sightings)`;
  figure(`${name}: time`, seconds, 's', limits.time);
  figure(`${name}: peak memory`, megabytes, 'MB', limits.memory);
  figure(`${name}: beacons placed`, fit.errors.length, 'of 960');
  figure(`${name}: RMS from the truth after a rigid fit`, 1e3 * fit.rms, 'mm', { atMost: 0.2 });
  figure(`${name}: coordinates within two stated deviations`, 100 * mean(covered), '%');
  return seconds;
}

const folder = mkdtempSync(join(tmpdir(), 'pharos-'));
try {
  const usual = await calibrate(folder, '25000', { time: { atMost: 10 }, memory: { atMost: 1000 } });
  const tenfold = await calibrate(folder, '250000', { memory: { atMost: 1000 } });
  figure('ten times the observations, over the time', tenfold / usual, '', { atMost: 12 });
} finally {
  rmSync(folder, { recursive: true, force: true });
}
