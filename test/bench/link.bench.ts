// From the board's lines onwards: latency to UDP, an hour of recording, its replay, and opening it in the viewer.
import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openVirtualBoard } from '../../host/board/virtual-board.js';
import { quantile } from '../../host/math/statistics.js';
import { packagePath } from '../../host/package-root.js';
import { readMcap } from '../../host/record/reader.js';
import { record } from '../../host/record/record.js';
import { makeScene } from '../../host/simulate/lighthouse/index.js';
import { track } from '../../host/track/track.js';
import { collect, lacksSocat, line, poseLine, pseudoTerminal } from '../host/board/support.js';
import { replayErrors } from '../host/record/support.js';
import { announcedUrl, lacksChromium, launchChromium } from '../host/view/support.js';
import { figure } from './figure.js';

const HOUR = 3600;
const MEGABYTE = 1e6;
const folder = mkdtempSync(join(tmpdir(), 'pharos-'));
const startBuilt = (...args) => spawn(process.execPath, [packagePath('dist/pharos.js'), ...args]);

/** From writing a line into a pseudo-terminal, through socat and `pharos read`, to receiving its packet. */
async function latency(option) {
  const socket = createSocket('udp4');
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  const cable = await pseudoTerminal(join(folder, 'tty'));
  const read = startBuilt('read', '--port', join(folder, 'tty'), option, `127.0.0.1:${socket.address().port}`);
  const greeting = setInterval(() => cable.input.write(line('setup') + poseLine(0)), 100);
  await once(read.stdout.resume(), 'data');
  clearInterval(greeting);
  await sleep(300);
  const times = [];
  for (let number = 1; number <= 2000; number++) {
    const [text, arrived] = [poseLine(number), once(socket, 'message')];
    const start = performance.now();
    cable.input.write(text);
    await arrived;
    times.push(performance.now() - start);
    await sleep(7);
  }
  read.kill();
  socket.close();
  await cable.unplug();
  figure(`line to packet, ${option}, median`, quantile(times, 0.5), 'ms');
  figure(`line to packet, ${option}, 99th percentile`, quantile(times, 0.99), 'ms', { atMost: 2 });
}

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
  figure('the hour opens in the viewer', (performance.now() - start) / 1000, 's', { atMost: 5 });
  view.kill();
  await browser.close();
}

try {
  if (!lacksSocat()) for (const option of ['--osc', '--opentrack']) await latency(option);
  const path = join(folder, 'hour.mcap');
  await replayHour(path, await recordHour(path));
  if (!lacksChromium()) await openHour(path);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
