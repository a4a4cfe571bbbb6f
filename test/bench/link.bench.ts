// An hour of recording, its replay, and opening it in the viewer. Then eight boards at once.
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { record } from '../../host/board/record.js';
import { openVirtualBoard } from '../../host/board/virtual/virtual-board.js';
import { readMcap } from '../../host/formats/mcap/reader.js';
import { quantile } from '../../host/math/statistics.js';
import { packagePath } from '../../host/package-root.js';
import { makeScene } from '../../host/simulate/lighthouse/index.js';
import { track } from '../../host/track/track.js';
import { collect } from '../host/board/support.js';
import { replayErrors } from '../host/formats/mcap/support.js';
import { announcedUrl, lacksChromium, launchChromium } from '../host/view/support.js';
import { figure } from './figure.js';

const HOUR = 3600;
const MEGABYTE = 1e6;
const folder = mkdtempSync(join(tmpdir(), 'pharos-'));
const startBuilt = (...args) => spawn(process.execPath, [packagePath('dist/pharos.js'), ...args]);

function memoryInUse() {
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / MEGABYTE;
}

async function recordHour(path) {
  const scene = makeScene({ stationCount: 2, motion: 'walk' });
  const memory = [];
  let statuses = 0;
  const summary = await record(path, {
    port: () => openVirtualBoard({ scene, seconds: HOUR, speed: Number.POSITIVE_INFINITY }),
    reconnect: false,
    onProgress: () => ++statuses % 300 === 290 && memory.push(memoryInUse()),
  });
  const stored = { poses: [], pulses: 0 };
  for await (const batch of readMcap(path))
    for (const { message } of batch) {
      if (message.kind === 'pose') stored.poses.push(message.pose);
      if (message.kind === 'pulses') stored.pulses += message.pulses.length;
    }
  const counted = Object.values(summary.losses).reduce((sum, count) => sum + count);
  figure('an hour recorded: length', summary.seconds, 's', { atLeast: HOUR - 1 });
  figure('poses in the file', stored.poses.length, '');
  figure('pulses in the file', stored.pulses, '');
  figure('lost', counted + summary.poses - stored.poses.length + summary.pulses - stored.pulses, '', { atMost: 0 });
  figure('memory in use after 5 minutes', memory[0], 'MB');
  figure('its greatest growth after that', Math.max(...memory) - memory[0], 'MB', { atMost: 5 });
  figure('file size', statSync(path).size / MEGABYTE, 'MB');
  return stored.poses;
}

async function replayHour(path, poses) {
  // The replay knows the stations from the start, and the board only after a few seconds.
  const errors = replayErrors(
    poses.filter(({ t }) => t > 10),
    (await collect(track(path).batches())).flat(),
  );
  figure("replay: the board's poses that it lacks", errors.filter((error) => !Number.isFinite(error)).length, '');
  figure(
    "replay: distance from the board's poses, 99.9th percentile",
    quantile(errors.filter(Number.isFinite), 0.999) * 1e6,
    'um',
  );
}

/** From starting the command, with a browser already running, to a drawn page that has the whole hour. */
async function openHour(path) {
  const browser = await launchChromium();
  const page = await browser.newPage();
  const start = performance.now();
  const view = startBuilt('view', path);
  await page.goto(await announcedUrl(view.stderr));
  await page.waitForFunction(
    () =>
      document.querySelector('#scrubber').max > 3599 &&
      /^Recording/.test(document.querySelector('#source').textContent),
  );
  const seconds = (performance.now() - start) / 1000;
  view.kill();
  await browser.close();
  return seconds;
}

try {
  const path = join(folder, 'hour.mcap');
  await replayHour(path, await recordHour(path));
  if (!lacksChromium()) {
    // The hour's poses are not to be collected while the clock runs.
    globalThis.gc();
    const times = [];
    while (times.length < 5) times.push(await openHour(path));
    figure('the hour opens in the viewer, median of five', quantile(times, 0.5), 's', { atMost: 5 });
    figure('the slowest of them', Math.max(...times), 's');
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}

await import('./link/eight-boards.js');
