import { PassThrough } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { readBoard } from '../../../host/board/messages.js';
import { openVirtualBoard } from '../../../host/board/virtual/virtual-board.js';
import { diagnoseBoard } from '../../../host/doctor/board-doctor.js';
import { findProblems } from '../../../host/findings/findings.js';
import { makeScene, pulsesCsv } from '../../../host/simulate/lighthouse/index.js';
import { DIODE_LOST_EDGES } from '../../../shared/lighthouse/light-counters.js';
import { OUTCOME_ROUGH } from '../../../shared/pose/solver-counters.js';
import { pharos } from '../../support/cli.js';

const still = makeScene();
const room = makeScene({ stationCount: 2 });
const portOf = (scene, options) => () => openVirtualBoard({ scene, speed: Infinity, seconds: 12, ...options });
const codesOf = (problems) => problems.map(({ code }) => code);

async function statusesOf(scene, options) {
  const statuses = [];
  for await (const message of readBoard({ port: portOf(scene, options), reconnect: false, queueLength: 1e6 })) {
    if (message.kind === 'status') statuses.push(message.status);
  }
  return statuses;
}

describe('doctor on a board', () => {
  it.each([1, 2])('waits for the id of a version %d station, and is quiet', async (version) => {
    const scene = makeScene({ version });
    const { stations, problems, kind, jitter } = await diagnoseBoard({ port: portOf(scene) });
    expect({ kind, problems }).toEqual({ kind: 'board', problems: [] });
    expect(stations).toMatchObject([{ id: scene.stations[0].id, version, calibrated: true }]);
    expect(jitter).toBeLessThan(3e-3);
  });

  it.each([
    ['no-light', { ...still, hidden: () => true }, {}],
    ['dead-diode', { ...still, hidden: (_t, sensor) => sensor === 1 }, {}],
    ['reflections', { ...still, reflections: () => [0.1] }, {}],
    ['swapped-diodes', still, { rig: { sensors: [1, 0, 2, 3].map((diode) => still.rig.sensors[diode]) } }],
    ['unknown-station', room, { stations: [room.stations[0]] }],
  ])('finds %s', async (code, scene, options) => {
    expect(codesOf((await diagnoseBoard({ port: portOf(scene), ...options })).problems)[0]).toBe(code);
  });

  it('says so when the port is not a Pharos board', async () => {
    await expect(diagnoseBoard({ port: () => new PassThrough().end('hello\n') })).rejects.toThrow(/pharos flash/);
  });
});

describe('findings from status lines', () => {
  it('are those of the interval', async () => {
    const statuses = await statusesOf(
      { ...still, hidden: (t, sensor) => t > 1.5 && t < 4.5 && sensor === 2 },
      { seconds: 7.5 },
    );
    const at = (seconds) => statuses.find(({ t }) => t > seconds - 0.4);
    expect(codesOf(findProblems(at(4), at(2)))).toEqual(['dead-diode']);
    expect(findProblems(at(7), at(5))).toEqual([]);
  });

  it('show a moved station', async () => {
    const [first, second] = room.stations;
    const stations = [first, { ...second, worldFromStation: second.worldFromStation.with(2, 2) }];
    const statuses = await statusesOf(room, { seconds: 4.5, stations });
    expect(codesOf(findProblems(statuses.at(-1), statuses.at(-3)))).toContain('moved-station');
  });

  it('show lost edges and overruns, across a wrap of the counters', async () => {
    const [before, after] = (await statusesOf(still, { seconds: 3.5 })).slice(-2);
    before.counters.diodes[3][DIODE_LOST_EDGES] = 2 ** 32 - 10;
    expect(findProblems(after, before)).toEqual([]);
    after.counters.diodes[3][DIODE_LOST_EDGES] = 30;
    expect(codesOf(findProblems({ ...after, gaps: 1 }, before))).toEqual(['lost-edges', 'board-fault']);
  });

  it('allow the diode with the shared DMA request its usual losses, and no more', async () => {
    const [before, after] = (await statusesOf(still, { seconds: 3.5 })).slice(-2);
    const codesWith = (lost) => {
      after.counters.diodes[3][DIODE_LOST_EDGES] = lost;
      return codesOf(findProblems(after, before, { sharedDiode: 3 }));
    };
    expect([codesWith(24), codesWith(60)]).toEqual([[], ['lost-edges']]);
  });

  it('show poses withheld for being too rough', async () => {
    const [before, after] = (await statusesOf(still, { seconds: 2.5 })).slice(-2);
    after.counters.outcomes[OUTCOME_ROUGH] += 60;
    expect(codesOf(findProblems(after, before))).toEqual(['too-far']);
  });

  it("go by the state's word when the engine has no counters", () => {
    expect(findProblems({ t: 1, stations: [], state: 'fix' })).toEqual([]);
    expect(codesOf(findProblems({ t: 1, stations: [], state: 'dark' }))).toEqual(['no-light']);
  });
});

describe('pharos doctor', () => {
  const input = [...pulsesCsv({ ...still, hidden: (_t, sensor) => sensor === 3 }, { seconds: 3.5 })].join('');

  it('prints one JSON object, or tables for people', async () => {
    const [json, text] = await Promise.all([
      pharos(['doctor', '-', '--json'], { input }),
      pharos(['doctor', '-'], { input }),
    ]);
    expect([json.status, text.status]).toEqual([0, 0]);
    const { stations, problems } = JSON.parse(json.stdout);
    expect(stations).toMatchObject([{ id: still.stations[0].id, version: 1 }]);
    expect(problems[0].code).toBe('dead-diode');
    expect(text.stdout).toMatch(new RegExp(`pulses/s.*${still.stations[0].id}.*dead-diode: `, 's'));
  });

  it('refuses a file together with a port', async () => {
    expect(await pharos(['doctor', '-', '--port', 'sim'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--port'),
    });
  });
});
