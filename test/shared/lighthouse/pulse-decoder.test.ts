import { describe, expect, it } from 'vitest';
import { Random } from '../../../host/math/random.js';
import { makeScene, simulateEdges } from '../../../host/simulate/lighthouse/index.js';
import { EdgePairer } from '../../../shared/lighthouse/edge-pairer.js';
import * as field from '../../../shared/lighthouse/light-counters.js';
import { PulseDecoder } from '../../../shared/lighthouse/v1/pulse-decoder.js';
import { decodePulses, expectTrue, missing, pulsesOf, receiver } from './decoding.js';

/** Three flashes make a station, and one or two more tell its axes. */
const LOCKED = 0.04;
const BOARD_HZ = 84e6;
const lone = makeScene({ motion: 'waved' });
const pair = makeScene({ stationCount: 2, motion: 'walk' });
const isFlash = ({ length }) => length > 2600;

describe('version 1 pulses', () => {
  it.each([
    ['a lone station', lone],
    ['modes B and C', pair],
    ['modes B and A', makeScene({ stationCount: 2, pair: 'BA' })],
  ])('gives every sweep and the calibration of %s', (_, scene) => {
    const { sweeps, table } = decodePulses(pulsesOf(scene, 3.5));
    expect(missing(expectTrue(sweeps, scene, 3.5), LOCKED)).toEqual([]);
    scene.stations.forEach(({ id, mode, key, calibration }, slot) => {
      expect(sweeps.findLast((sweep) => sweep.slot === slot).id).toBe(id);
      const station = table.slots[slot];
      expect(station).toMatchObject({ mode, key, epoch: 0, first: calibration[0], second: calibration[1] });
    });
  });

  it.each([396_000, 400_400, 406_000])('follows a rotor whose cycle is %d ticks', (periodTicks) => {
    const scene = { ...lone, stations: [{ ...lone.stations[0], periodTicks }] };
    expect(missing(expectTrue(decodePulses(pulsesOf(scene, 1)).sweeps, scene, 1), LOCKED)).toEqual([]);
  });

  it.each([16e6, 84e6, 1e9])('unwraps a clock of %d Hz', (clockHz) => {
    const startTick = 2 ** 32 - clockHz / 2;
    const { sweeps } = decodePulses(pulsesOf(pair, 1, { clockHz, startTick }), { clockHz });
    const truth = expectTrue(sweeps, pair, 1, { shift: startTick / clockHz, tolerance: 1e-4 });
    expect(missing(truth, LOCKED)).toEqual([]);
  });

  it('gives the same sweeps for rows that are out of order', () => {
    const pulses = pulsesOf(pair, 1);
    const random = new Random(1);
    const shuffled = pulses.map((pulse) => [pulse.time + random.uniform(0, 6e-3), pulse]).sort((a, b) => a[0] - b[0]);
    expect(decodePulses(shuffled.map(([, pulse]) => pulse)).sweeps).toEqual(decodePulses(pulses).sweeps);
  });

  it('ignores stale rows, wild rows and a repeated block', () => {
    const pulses = pulsesOf(pair, 1, { startTick: 1e6 });
    const wild = (timestamp, count = 1) => Array(count).fill({ sensor: 1, timestamp, length: 65535 });
    const rows = [wild(3e9, 40), pulses.slice(0, 500), wild(1e9), pulses.slice(500, 900), wild(4e9, 5)];
    const { sweeps } = decodePulses([...rows.flat(), ...pulses.slice(200, 400), ...pulses.slice(900)]);
    expect(sweeps).toEqual(decodePulses(pulses).sweeps);
  });

  it.each([1e9 + 12345, -1e8 - 12345])(
    'keeps time going forward and each station in its slot after a jump of %d',
    (jump) => {
      const pulses = pulsesOf(pair, 4.5, { startTick: 2e8 });
      const jumped = pulses.map((pulse) =>
        pulse.time > 3.5 ? { ...pulse, timestamp: pulse.timestamp + jump } : pulse,
      );
      const { sweeps } = decodePulses(jumped);
      const start = 2e8 / 48e6;
      const back = (time) => (time > start + 3.6 ? time - (jump >>> 0) / 48e6 : time);
      const moved = sweeps.map((sweep) => ({
        ...sweep,
        hits: sweep.hits.map((hit) => ({ ...hit, time: back(hit.time) })),
      }));
      expect(missing(expectTrue(moved, pair, 4.5, { shift: start }), 3.5 + LOCKED)).toEqual([]);
      expect(sweeps.at(-1).epoch).toBe(0);
    },
  );

  it('takes each flash from the widest pulse, whichever diode has it', () => {
    const broken = pulsesOf(pair, 3.5).map((pulse) => {
      const weak = isFlash(pulse) && pulse.sensor !== Math.floor(pulse.time * 120 + 0.4) % 4;
      return weak ? { ...pulse, timestamp: pulse.timestamp + 450, length: pulse.length - 1100 } : pulse;
    });
    const { sweeps } = decodePulses(broken);
    expect(missing(expectTrue(sweeps, pair, 3.5), LOCKED)).toEqual([]);
    expect(sweeps.at(-1).calibrated).toBe(true);
  });

  describe.each([
    ['a lone station', {}],
    ['a pair', { stationCount: 2 }],
  ])('with biased flash widths from %s', (_, options) => {
    const biased = (microseconds, seed) => {
      const flashBias = [0, 1, 2, 3].map((sensor) => (microseconds[sensor] ?? microseconds) * 1e-6);
      return makeScene({ ...options, seed, faults: { flashBias } });
    };

    it.each([-5, -3, 4, 5.2, 8, 10.4, 13, 15.6, 18, 20])('learns %d us, and gives no false sweep meanwhile', (bias) => {
      const scene = biased(bias, Math.round(bias + 10));
      const { sweeps } = decodePulses(pulsesOf(scene, 3.6));
      expect(missing(expectTrue(sweeps, scene, 3.6), 0.45)).toEqual([]);
      expect(sweeps.at(-1).calibrated).toBe(true);
    });

    it("learns each diode's own, so that any of them can take over", () => {
      const hidden = (t, sensor) => t > 1 && sensor !== Math.floor(t * 4) % 4;
      const scene = { ...biased([-5, 20, 3, 10], 1), hidden };
      expect(missing(expectTrue(decodePulses(pulsesOf(scene, 3)).sweeps, scene, 3), 0.45)).toEqual([]);
    });
  });

  it('bridges missed flashes for 0.1 s and no longer', () => {
    const isLost = ({ time }) => (time > 0.5 && time < 0.58) || (time > 1 && time < 1.5);
    const { sweeps, counters } = decodePulses(pulsesOf(pair, 2).filter((pulse) => !(isFlash(pulse) && isLost(pulse))));
    const truth = expectTrue(sweeps, pair, 2);
    expect([...missing(truth, LOCKED, 1.09), ...missing(truth, 1.51)]).toEqual([]);
    expect(sweeps.filter(({ t }) => t > 1.11 && t < 1.5)).toEqual([]);
    expect(counters.slots[field.SLOT_LOST_SYNCS]).toBe(10);
  });

  it('does not take a skipping flash that was cut short for a sweep', () => {
    const isCut = ({ time, length }) => length > 4800 && Math.floor(time * 120) % 7 === 0 && time > 0.1;
    const pulses = pulsesOf(pair, 1).map((pulse) => (isCut(pulse) ? { ...pulse, length: pulse.length - 2000 } : pulse));
    expect(missing(expectTrue(decodePulses(pulses).sweeps, pair, 1), LOCKED)).toEqual([]);
  });

  it.each([
    ['a lone station', lone],
    ['a pair', pair],
  ])('keeps to %s among stray pulses of 70 to 130 us', (_, scene) => {
    const random = new Random(2);
    const strays = Array.from({ length: 800 }, () => {
      const time = random.uniform(0, 4);
      return {
        time,
        timestamp: Math.round(time * 48e6),
        sensor: random.integer(4),
        length: 3360 + random.integer(2880),
      };
    });
    const { sweeps, counters } = decodePulses([...pulsesOf(scene, 4), ...strays].sort((a, b) => a.time - b.time));
    expect(missing(expectTrue(sweeps, scene, 4), 0.1).length).toBeLessThan(5);
    expect(counters.totals[field.TOTAL_STRAYS]).toBeGreaterThan(700);
  });

  it('passes on reflections before and after the true hit, and counts them', () => {
    const scene = { ...lone, reflections: ({ sensor }) => (sensor === 2 ? [-0.3, 0.4] : []) };
    const { sweeps, counters } = decodePulses(pulsesOf(scene, 1));
    expectTrue(sweeps, scene, 1);
    expect(new Set(sweeps.map(({ hits }) => hits.length))).toEqual(new Set([6]));
    expect(counters.diodes[2 * field.DIODE_FIELDS + field.DIODE_DOUBLE_HITS]).toBe(2 * sweeps.length);
  });

  it('counts a hit that comes after its sweep was passed on, and waits for it next time', () => {
    const scene = { ...lone, reflections: ({ sensor, time }) => (sensor === 0 && time > 0.5 ? [0.5] : []) };
    const { sweeps, counters } = decodePulses(pulsesOf(scene, 1));
    expect(counters.totals[field.TOTAL_LATE]).toBe(2);
    expect(sweeps.at(-1).hits).toHaveLength(5);
  });
});

describe('version 1 on a board', () => {
  /** `wait` gives the ticks from one poll to the next. */
  function poll(edges, wait) {
    const result = receiver();
    const decoder = new PulseDecoder(result.table, result.counters, BOARD_HZ, result.sink, 32);
    const pairer = new EdgePairer(result.counters, BOARD_HZ, decoder);
    const latencies = [];
    let polls = 0;
    for (let now = 0, at = 0; at < edges.length; now += wait(decoder, now), polls++) {
      for (; edges[at]?.timestamp < now; at++) pairer.onEdge(edges[at].sensor, edges[at].timestamp);
      decoder.advance(now);
      for (const { t } of result.sweeps.slice(latencies.length)) latencies.push(now / BOARD_HZ - t);
    }
    decoder.finish();
    return { ...result, latencies, polls };
  }
  const edgesOf = (scene) => [...simulateEdges(scene, { seconds: 1.5, clockHz: BOARD_HZ })];
  const everyMillisecond = () => BOARD_HZ / 1000;

  it('gives the sweeps that the host gives, however it polls', () => {
    const scene = {
      ...pair,
      hidden: (t, sensor, station) => Math.sin(t * 23 + sensor + station * 2) > 0.4,
      reflections: ({ time }) => (Math.sin(time * 31) > 0.9 ? [0.3] : []),
    };
    const { sweeps } = decodePulses(pulsesOf(scene, 1.5, { clockHz: BOARD_HZ }), { clockHz: BOARD_HZ });
    const random = new Random(3);
    expect(sweeps.length).toBeGreaterThan(100);
    for (const longest of [2e-4, 5e-3, 0.2]) {
      expect(poll(edgesOf(scene), () => 1 + random.integer(longest * BOARD_HZ)).sweeps).toEqual(sweeps);
    }
  });

  it.each([
    ['a lone station', lone],
    ['a pair', pair],
  ])('has each sweep of %s within 1 ms, polling only at its deadlines', (_, scene) => {
    const { latencies, polls, sweeps } = poll(edgesOf(scene), (decoder, now) => decoder.ticksToDeadline(now));
    expect(Math.max(...latencies.slice(8, -1))).toBeLessThan(1.1e-3);
    expect(polls).toBeLessThan(sweeps.length * 1.2);
  });

  it('loses only that pulse when an edge is lost', () => {
    const edges = edgesOf(lone);
    const lost = [1001, 1500, 1807, 2012];
    const { sweeps, counters } = poll(
      edges.filter((_, at) => !lost.includes(at)),
      everyMillisecond,
    );
    expect(missing(expectTrue(sweeps, lone, 1.5), LOCKED)).toEqual([]);
    expect(sweeps.filter(({ hits }) => hits.length < 4).length).toBeLessThanOrEqual(lost.length);
    const lostEdges = counters.diodes.filter((_, at) => at % field.DIODE_FIELDS === field.DIODE_LOST_EDGES);
    expect(lostEdges.reduce((a, b) => a + b)).toBe(lost.length);
  });

  it('needs no polarity: a capture that opens with an edge into darkness gives the same sweeps', () => {
    const edges = edgesOf(lone);
    const inverted = [...[0, 1, 2, 3].map((sensor) => ({ sensor, timestamp: 1 })), ...edges];
    expect(poll(inverted, everyMillisecond).sweeps).toEqual(poll(edges, everyMillisecond).sweeps);
  });

  it("ignores the stale value that diode 1's ring repeats at each edge of diode 3", () => {
    const edges = edgesOf(pair);
    let stale = { sensor: 1, timestamp: 0 };
    const repeated = edges.flatMap((edge) => {
      if (edge.sensor === 1) stale = edge;
      return edge.sensor === 3 ? [edge, stale] : [edge];
    });
    expect(poll(repeated, everyMillisecond).sweeps).toEqual(poll(edges, everyMillisecond).sweeps);
  });
});
