// The commands that a user types, against the real interpreter on a loopback port.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { flash } from '../../../host/board/flash/flash.js';
import { readPoses } from '../../../host/board/live/poses.js';
import { diagnoseBoard } from '../../../host/doctor/board-doctor.js';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { pharos, startPharos } from '../../support/cli.js';
import { lacksData } from '../../support/needs.js';
import { useScratch } from '../../support/scratch.js';
import { pulseFile } from '../agreement.js';
import { HERTZ } from '../chip/clock.js';
import { edgesOf, pulsesOf } from '../parts/light.js';
import { Pico } from '../pico.js';
import { HEADSET, realPulses } from '../real-light.js';
import { serve } from '../serve.js';
import { expectAgreement, forThisTest, lacksPico } from '../support.js';
import { Trial } from '../trial.js';

const scratch = useScratch();
/** Too short for a station's calibration to arrive, so that `track` gains nothing by reading ahead. */
const LIGHT_SECONDS = 2.5;

async function served(pico, work) {
  const server = await serve(pico);
  try {
    return await work(server.port);
  } finally {
    await server.close();
  }
}

/** The stock command. With a board file and a local module folder it has no reason to use the network. */
function espruino(port, file) {
  const command = createRequire(import.meta.url).resolve('espruino/bin/espruino-cli.js');
  const board = scratch(
    'board.json',
    JSON.stringify({ info: { binary_version: '2v29', builtin_modules: ['Storage'] } }),
  );
  const offline = ['--no-ble', '--board', board, '--config', `MODULE_URL=${scratch('modules')}`];
  return promisify(execFile)(process.execPath, [command, ...offline, '--port', port, file]);
}

function posesOfCsv(text) {
  const rows = text.trim().split('\n').slice(1);
  return rows.map((row) => row.split(',').map(Number)).map(([t, ...rest]) => ({ t, pose: rest.slice(0, 7) }));
}

/** Powers a flashed board up, and compares what `pharos read` prints in the light with what `pharos track` does. */
async function expectReadToMatchTrack(storage, pulses, trackFlags, atLeast) {
  const trial = forThisTest(new Trial({ storage })).startUp();
  const { origin, read } = await served(trial, async (port) => {
    const { child, printed, done } = startPharos(['read', '--port', port]);
    const until = async (condition) => {
      while (child.exitCode === null && !condition()) await setTimeout(20);
    };
    await until(() => trial.usb.reading && trial.said('status', 2).length > 0);
    const origin = trial.play(edgesOf(pulses)).chip.peripherals.tim2.count() / HERTZ;
    await until(
      () =>
        posesOfCsv(printed.stdout).at(-1)?.t > origin + LIGHT_SECONDS - 0.1 || trial.seconds > trial.lightStart + 60,
    );
    child.kill('SIGINT');
    return { origin, read: await done };
  });
  const tracked = await pharos([
    'track',
    scratch('light.csv', pulseFile(pulses)),
    '--clock',
    `${HERTZ}`,
    ...trackFlags,
  ]);
  expect([read.status, tracked.status], read.stderr + tracked.stderr).toEqual([0, 0]);
  const poses = posesOfCsv(read.stdout).map(({ t, pose }) => ({ t: t - origin, pose }));
  expectAgreement(poses, posesOfCsv(tracked.stdout), { to: LIGHT_SECONDS - 0.1, atLeast });
}

describe.skipIf(lacksPico())('from a blank Pico to poses', () => {
  test('with the stock espruino command, in simulated light', async () => {
    const file = scratch('firmware.js');
    expect((await pharos(['flash', '--out', file])).status).toBe(0);
    const pico = forThisTest(new Pico()).startUp();
    await served(pico, (port) => espruino(port, file));
    // The command leaves as soon as it has written everything.
    pico.send('');
    await expectReadToMatchTrack(pico.storage, pulsesOf(makeScene({ motion: 'waved' }), LIGHT_SECONDS), [], 270);
  });

  test.skipIf(lacksData())('with pharos flash, in real light', async () => {
    const { rig, pulses } = await realPulses(HEADSET, LIGHT_SECONDS);
    const flags = ['--rig', scratch('rig.json', JSON.stringify(rig))];
    const pico = forThisTest(new Pico()).startUp();
    const { status, stderr } = await served(pico, (port) => pharos(['flash', '--port', port, ...flags]));
    expect(status, stderr).toBe(0);
    await expectReadToMatchTrack(pico.storage, pulses, flags, 130);
  });

  test('pharos flash replaces a tracker that is running, and keeps other files', async () => {
    const trial = forThisTest(new Trial()).simulate(makeScene()).startUp();
    trial.evaluate('require("Storage").write("notes","mine")');
    const { status, stderr } = await served(trial, (port) => pharos(['flash', '--port', port, '--engine', 'js']));
    expect(status, stderr).toBe(0);
    trial.next('pose');
    expect(trial.said('setup').at(-1).setup.engine).toBe('js');
    expect(trial.evaluate('require("Storage").read("notes")')).toBe('mine');
  });
});

describe.skipIf(lacksPico())('a board that remembers', () => {
  test("is read and flashed by today's pharos while it runs the first release", async () => {
    const upload = readFileSync(new URL('../../released/5456517/upload.txt', import.meta.url), 'latin1');
    const trial = forThisTest(new Trial({ storage: [] }))
      .simulate(makeScene({ stationCount: 2 }))
      .startUp();
    trial.send(`echo(0);\n${upload}`).send('echo(1)\n').next('pose', 6);
    const [before] = trial.said('setup');
    await served(trial, async (port) => {
      for await (const { pose } of readPoses({ port })) {
        expect(Math.hypot(...pose.slice(3))).toBeCloseTo(1, 5);
        break;
      }
      const { status, stderr } = await pharos(['flash', '--port', port]);
      expect(status, stderr).toBe(0);
    });
    const { setup } = trial.run(0.3).said('setup').at(-1);
    expect([setup.sharedDiode, setup.rig]).toEqual([3, before.setup.rig]);
    expect(setup.stations.map(({ id }) => id)).toEqual(['3A52F1F7', 'ADFCCA6D']);
    expect(trial.lines.filter(({ text }) => text.includes('Uncaught'))).toEqual([]);
  });

  test('takes a new room, and keeps its rig and wiring', async () => {
    const scene = makeScene({ stationCount: 2 });
    const rig = { ...scene.rig, upright: true, body: [0, 0, 0.1, 1, 0, 0, 0] };
    const firmware = { rig, frontEnd: 'comparator', polarity: 'high', pins: ['A5', 'B3', 'B10', 'A3'] };
    const trial = forThisTest(new Trial({ firmware })).startUp();
    // Stations with no id are known by the order of their flashes, so that poses come at once.
    const stations = scene.stations.map((station) => ({ ...station, id: undefined }));
    const { kept } = await served(trial, (port) => flash({ port, stations }));
    expect(kept).toMatchObject(firmware);
    expect(trial.simulate(scene).errorOf(trial.run(0.5).next('pose'))).toBeLessThan(0.02);
    const { setup } = trial.said('setup').at(-1);
    expect([setup.rig, setup.stations.length]).toEqual([rig, 2]);
  });

  test.each([true, false])('settles the mirror image of a deck only if it is upright: %s', (upright) => {
    const scene = makeScene({ version: 2, stationCount: 2 });
    const firmware = { frontEnd: 'deck', rig: { ...scene.rig, upright }, stations: scene.stations };
    const trial = forThisTest(new Trial({ firmware })).runTo(2.3);
    const { pose } = trial
      .simulate({ ...scene, stations: scene.stations.slice(0, 1) })
      .run(1.5)
      .next('pose');
    expect(pose.flags.includes('ambiguous')).toBe(!upright);
  });
});

describe.skipIf(lacksPico())('pharos doctor', () => {
  test('blames no wire for the pulses that the shared DMA request costs A3', async () => {
    const trial = forThisTest(new Trial())
      .simulate(makeScene({ motion: 'waved' }))
      .runTo(2);
    const { problems } = await served(trial, (port) => {
      const leaving = new AbortController();
      const watch = setInterval(() => trial.said('status', 2).length >= 2 && leaving.abort(), 20);
      return diagnoseBoard({ port, signal: leaving.signal }).finally(() => clearInterval(watch));
    });
    const pulses = trial
      .said('status')
      .at(-1)
      .status.counters.diodes.map(([count]) => count);
    expect(pulses[3] / pulses[0]).toBeLessThan(0.98);
    expect(problems.map(({ code }) => code)).not.toContain('lost-edges');
  });
});

describe.skipIf(lacksPico())('pharos doctor --self-test', () => {
  async function selfTest(jumperTo) {
    const trial = forThisTest(new Trial());
    if (jumperTo) trial.wire('B4').join(trial.wire(jumperTo));
    const result = await served(trial.startUp(), (port) => pharos(['doctor', '--port', port, '--self-test']));
    return { ...result, said: result.stdout + result.stderr };
  }

  test('passes with a jumper and no station', async () => {
    const { status, said } = await selfTest('A1');
    expect(status, said).toBe(0);
    expect(said).toContain('A1');
  });

  test('fails without the jumper, and says where it goes', async () => {
    const { status, said } = await selfTest();
    expect(status, said).toBe(1);
    expect(said).toContain('B4');
  });
});
