import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LineParser } from '../../../host/board/protocol/parser.js';
import { setupRemarks } from '../../../host/board/protocol/remarks.js';
import { coreRig, coreStations, setSeconds } from '../../../host/model/core.js';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { DIODE_PULSES, LightCounters, SLOT_SYNCS } from '../../../shared/lighthouse/light-counters.js';
import { Instant } from '../../../shared/math/instant.js';
import {
  OUTCOME_FEW_DIODES,
  OUTCOME_FIX,
  OUTCOME_POOR_FIT,
  OUTCOME_ROUGH,
  OUTCOME_UNPLACED,
  SolverCounters,
} from '../../../shared/pose/solver-counters.js';
import { LineWriter } from '../../../shared/protocol/line-writer.js';
import { PoseLines } from '../../../shared/protocol/pose-lines.js';
import { RawLines } from '../../../shared/protocol/raw-lines.js';
import { writeSetup, writeStation } from '../../../shared/protocol/setup-lines.js';
import { StatusLines } from '../../../shared/protocol/status-lines.js';
import * as words from '../../../shared/protocol/words.js';
import { Fix } from '../../../shared/track/fix.js';

const textOf = (out) => Buffer.from(out.buffer.subarray(0, out.length)).toString();
const messagesOf = (out) => new LineParser().push(out.buffer.subarray(0, out.length));

function fixAt(t, pose = [0.25, -0.05, -1.3, 0.8, 0, -0.6, 0]) {
  const fix = Object.assign(new Fix(), { rms: 35e-6, hits: 8, flags: 1 });
  setSeconds(fix.time, t);
  fix.worldFromRig.setPose(pose);
  return fix;
}

test('each word reads as its name', () => {
  for (const [name, value] of Object.entries(words)) {
    expect(`WORD_${value.toString(36).toUpperCase()}`).toBe(name);
    expect(value | 0).toBe(value);
  }
});

describe('pose lines', () => {
  test('are as the manual shows, with the checksum that zlib gives', () => {
    const out = new LineWriter(256);
    new PoseLines(out).onFix(fixAt(12.000345));
    expect(textOf(out)).toBe(
      '$P1 pose 12.000345 0.2500000 -0.0500000 -1.3000000 0.8000000 0.0000000 -0.6000000 0.0000000 0.0000350 8 1 0*a7809dff\r\n',
    );
  });

  test('keep the microsecond for years, and a tenth of a micrometre', () => {
    const coordinate = fc.oneof(
      fc.double({ min: -50, max: 50, noNaN: true }),
      fc.constantFrom(0.99999996, -1.99999999),
    );
    const time = fc.oneof(fc.double({ min: -2, max: 1e8, noNaN: true }), fc.constant(6.9999997));
    const property = fc.property(time, coordinate, (t, x) => {
      const out = new LineWriter(256);
      new PoseLines(out).onFix(fixAt(t, [x, 0, 0, 1, 0, 0, 0]));
      const [{ pose }] = messagesOf(out);
      expect(Math.abs(pose.t - t)).toBeLessThan(0.53e-6);
      expect(Math.abs(pose.pose[0] - x)).toBeLessThan(0.51e-7);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test.each([Number.NaN, Number.POSITIVE_INFINITY, -3e9])('are dropped rather than hold %d', (x) => {
    const out = new LineWriter(1024);
    const poses = new PoseLines(out);
    for (const value of [1, x, 2]) poses.onFix(fixAt(1, [value, 0, 0, 1, 0, 0, 0]));
    expect(messagesOf(out).map(({ number }) => number)).toEqual([0, 2]);
    expect(out.dropped).toBe(1);
  });

  test('are dropped whole at any capacity, and go on once there is room', () => {
    for (let capacity = 120; capacity < 360; capacity++) {
      const out = new LineWriter(capacity);
      const poses = new PoseLines(out);
      for (let i = 0; i < 4; i++) poses.onFix(fixAt(i));
      const kept = messagesOf(out).length;
      expect([kept + out.dropped, textOf(out).at(-1)]).toEqual([4, '\n']);
      out.consume(textOf(out).indexOf('\n') + 1);
      poses.onFix(fixAt(4));
      expect(messagesOf(out).map(({ number }) => number)).toEqual([...[1, 2].slice(0, kept - 1), 4]);
    }
  });
});

describe('raw lines', () => {
  function rawLines() {
    const out = new LineWriter(1 << 16);
    return { out, raw: Object.assign(new RawLines(out, new Instant()), { enabled: true }) };
  }

  test('carry any pulses exactly, across the wrap and out of order', () => {
    const pulse = fc.tuple(fc.nat(3), fc.integer({ min: 0, max: 2 ** 32 - 1 }), fc.nat(2 ** 31 - 1));
    const property = fc.property(fc.array(pulse, { maxLength: 100, size: 'max' }), (pulses) => {
      const { out, raw } = rawLines();
      for (const [sensor, start, width] of pulses) raw.onPulse(sensor, start | 0, width);
      raw.flushPulses();
      expect(messagesOf(out).flatMap((message) => message.pulses)).toEqual(pulses);
    });
    fc.assert(property, { seed: 1 });
  });

  test('carry any bytes exactly, numbered', () => {
    const { out, raw } = rawLines();
    const bytes = Array.from({ length: 256 }, (_, i) => i);
    for (const byte of bytes) raw.onByte(byte);
    raw.flushBytes();
    expect(messagesOf(out).flatMap((message) => [...message.bytes])).toEqual(bytes);
    expect(messagesOf(out).map(({ number }) => number)).toEqual([0, 96, 192]);
  });

  test('are not written until asked for', () => {
    const out = new LineWriter(256);
    const raw = new RawLines(out, new Instant());
    raw.onPulse(0, 1, 2);
    raw.flushPulses();
    expect(out.length).toBe(0);
  });
});

test('the setup gives back the rig and the stations', () => {
  const { rig, stations } = makeScene({ version: 2, stationCount: 3 });
  const out = new LineWriter(4096);
  writeSetup(out, coreRig(rig), coreStations(stations), words.WORD_DECK, 84e6, 0, setupRemarks({ rig }));
  const [{ setup }] = messagesOf(out);
  expect(setup).toMatchObject({ engine: 'native', input: 'deck', clockHz: 84e6, rig });
  const near = (values, digits) => Object.values(values).map((value) => expect.closeTo(value, digits));
  expect(setup.stations).toHaveLength(3);
  stations.forEach(({ key, id, up, calibration, worldFromStation }, index) => {
    const given = setup.stations[index];
    expect(given).toMatchObject({ key, id, version: 2, up: near(up, 6), worldFromStation: near(worldFromStation, 6) });
    for (const axis of [0, 1])
      for (const [name, value] of Object.entries(calibration[axis]))
        expect(given.calibration[axis][name]).toBeCloseTo(value, 8);
  });
});

describe('the status', () => {
  function board() {
    const out = new LineWriter(4096);
    const [lines, table, light, solver] = [
      new StatusLines(out),
      coreStations([], 2),
      new LightCounters(2, 4),
      new SolverCounters(2, 4),
    ];
    const report = () => {
      out.consume(out.length);
      table.slots.forEach((station, slot) => {
        writeStation(out, words.WORD_SLOT, slot, station);
      });
      lines.write(new Instant(), light, solver);
      return messagesOf(out)[0].status;
    };
    return { lines, table, light, solver, report };
  }

  test('says how far the light got in the last second', () => {
    const { light, solver, report } = board();
    const steps = [
      ['dark', () => {}],
      ['nosync', () => light.addToDiode(2, DIODE_PULSES, 5)],
      ['hidden', () => light.addToSlot(1, SLOT_SYNCS, 1)],
      ['hidden', () => solver.record(OUTCOME_FEW_DIODES)],
      ['astray', () => solver.record(OUTCOME_UNPLACED)],
      ['fix', () => [OUTCOME_FIX, OUTCOME_UNPLACED].map((outcome) => solver.record(outcome))],
      ['hidden', () => [OUTCOME_FEW_DIODES, OUTCOME_UNPLACED].map((outcome) => solver.record(outcome))],
      ['far', () => solver.record(OUTCOME_ROUGH)],
      ['misfit', () => solver.record(OUTCOME_POOR_FIT)],
      ['dark', () => {}],
    ];
    for (const [state, happen] of steps) {
      happen();
      expect(report().state).toBe(state);
    }
  });

  test('carries the counters past 2^31, and the stations in sight', () => {
    const { lines, table, light, solver, report } = board();
    Object.assign(lines, { lost: 7, gaps: 1, pins: 15, raw: true, world: 1 });
    light.addToDiode(3, DIODE_PULSES, -1);
    solver.meanSquares[1] = 35e-6 ** 2;
    solver.seen[6] = 9;
    table.occupy(1, 1, 0);
    table.identify(1, 0xc33b4de1 | 0);
    const status = report();
    expect(status).toMatchObject({ lost: 7, gaps: 1, pins: 15, raw: true, world: 1, counters: { rms: [0, 35e-6] } });
    expect(status.stations).toEqual([{ slot: 1, epoch: 0, key: 0, version: 1, id: 'C33B4DE1' }]);
    expect(status.counters.diodes[3][DIODE_PULSES]).toBe(2 ** 32 - 1);
    expect(status.counters.seen[1]).toEqual([0, 0, 9, 0]);
  });
});
