import { describe, expect, it } from 'vitest';
import { deckBytes, makeScene, simulateDeck } from '../../../host/simulate/lighthouse/index.js';
import * as field from '../../../shared/lighthouse/light-counters.js';
import { DeckDecoder } from '../../../shared/lighthouse/v2/deck-decoder.js';
import { decodeDeck, expectTrue, missing, receiver } from './decoding.js';

const LOCKED = 0.07;
const sceneOf = (options) => makeScene({ version: 2, motion: 'waved', ...options });
const lone = sceneOf();
const pair = sceneOf({ stationCount: 2, motion: 'walk' });
const check = (sweeps, scene, seconds, shift = 0) => expectTrue(sweeps, scene, seconds, { shift, tolerance: 1.5e-4 });
const isSync = (bytes) => bytes.every((byte) => byte === 0xff);
const framesOf = (scene, seconds) => [...simulateDeck(scene, { seconds })];
const joined = (frames) => Buffer.concat(frames.map(({ bytes }) => bytes));

/** The frame with another polynomial number and offset. */
function relabelled({ time, bytes }, polynomial, offset) {
  const copy = Buffer.from(bytes);
  copy[0] = (copy[0] & 3) | (polynomial << 2);
  copy.writeUIntLE(offset, 3, 3);
  return { time, bytes: copy };
}

describe('the Lighthouse deck', () => {
  it.each([
    [1, 1, 0],
    [2, 0.99, 0],
    [4, 0.98, 0.002],
    [16, 0.94, 0.003],
  ])('gives the sweeps of %d stations', (stationCount, least, falseShare) => {
    const scene = sceneOf({ stationCount });
    const { sweeps } = decodeDeck(deckBytes(scene, { seconds: 3 }), { slots: stationCount });
    // Where two stations' sweeps cross, an unlabelled frame can go to the wrong one.
    const truth = expectTrue(sweeps, scene, 3, { tolerance: 1.5e-4, falseShare });
    expect(1 - missing(truth, LOCKED).length / truth.length).toBeGreaterThanOrEqual(least);
  });

  it('gives the calibration of each station', () => {
    const scene = sceneOf({ stationCount: 2, motion: 'still' });
    const { table } = decodeDeck(deckBytes(scene, { seconds: 12 }));
    for (const { key, mode, calibration } of scene.stations) {
      const station = table.slots.find((slot) => slot.key === key);
      expect(station).toMatchObject({ version: 2, mode, first: calibration[0], second: calibration[1] });
    }
  });

  it('keeps to four stations when more are in sight', () => {
    const scene = sceneOf({ stationCount: 6 });
    const { sweeps } = decodeDeck(deckBytes(scene, { seconds: 1 }));
    expect(new Set(sweeps.map(({ slot, epoch }) => `${slot} ${epoch}`)).size).toBe(4);
  });

  it('fills in two first frames that have no channel and are out of order', () => {
    const still = sceneOf({ motion: 'still' });
    const frames = framesOf(still, 1).filter(({ bytes }) => !isSync(bytes));
    const changed = frames.flatMap((_, at) => {
      if (at % 4 !== 0) return [];
      const [first, second, third, fourth] = frames.slice(at, at + 4);
      const anchor = [second, third, fourth].find(({ bytes }) => bytes[4] + bytes[5] > 0);
      const read = ({ bytes }, from) => Buffer.from(bytes).readUIntLE(from, 3);
      const offset = read(anchor, 3) + Math.round((((read(third, 9) - read(anchor, 9)) << 8) >> 8) / 4);
      return [
        relabelled(second, 63, 0),
        first,
        relabelled(third, anchor.bytes[0] >> 2, offset),
        relabelled(fourth, 63, 0),
      ];
    });
    const { sweeps } = decodeDeck(joined(changed));
    expect(missing(check(sweeps, still, 1), LOCKED)).toEqual([]);
    expect(new Set(sweeps.map(({ hits }) => hits.length))).toEqual(new Set([4]));
  });

  it('places a sweep in which no frame has a channel', () => {
    const strip = (frame) =>
      Math.floor(frame.time * 100) % 10 === 9 && !isSync(frame.bytes) ? relabelled(frame, 63, 0) : frame;
    const { sweeps } = decodeDeck(joined(framesOf(lone, 1).map(strip)));
    expect(missing(check(sweeps, lone, 1), LOCKED)).toEqual([]);
  });

  it('overrules wrong labels, of an absent channel or of the other station', () => {
    const wrong = (frame, at) =>
      at % 23 === 0 && !isSync(frame.bytes) ? relabelled(frame, at % 2 ? 31 : 2, 45437) : frame;
    const { sweeps, table, counters } = decodeDeck(joined(framesOf(pair, 3).map(wrong)));
    expect(missing(expectTrue(sweeps, pair, 3, { tolerance: 1.5e-4, falseShare: 0.002 }), 0.2).length).toBeLessThan(5);
    expect(table.slots.map(({ key }) => key).sort()).toEqual([-1, -1, 0, 1]);
    expect(counters.totals[field.TOTAL_WRONG_LABELS]).toBeGreaterThan(50);
  });

  it('gives nothing for a station that vanishes for 100 ms, and goes on at once', () => {
    const scene = { ...pair, hidden: (t, _sensor, station) => station === 1 && t > 1 && t < 1.1 };
    const { sweeps } = decodeDeck(deckBytes(scene, { seconds: 2 }));
    expect(missing(check(sweeps, scene, 2), 0.9, 1.3)).toEqual([]);
  });

  it.each([0.3, 0.7, 1.4, 5.05, 100])('counts the wraps of its clock through %d s of darkness', (dark) => {
    const scene = { ...lone, motion: sceneOf({ motion: 'still' }).motion, hidden: (t) => t > 1.2 && t < 1.2 + dark };
    const startTick = 2 ** 24 - 1e6;
    const { sweeps } = decodeDeck(deckBytes(scene, { seconds: 2 + dark, startTick }));
    expect(missing(check(sweeps, scene, 2 + dark, startTick / 24e6), 1.2 + dark + LOCKED)).toEqual([]);
  });

  it('counts them through a stall in which bytes were lost', () => {
    const { table, counters, sink, sweeps } = receiver();
    const decoder = new DeckDecoder(table, counters, sink);
    const frames = framesOf(lone, 5);
    for (const byte of joined(frames.filter(({ time }) => time < 1))) decoder.onByte(byte);
    decoder.skip(2.9);
    for (const byte of joined(frames.filter(({ time }) => time > 4.1)).subarray(5)) decoder.onByte(byte);
    expect(missing(check(sweeps, lone, 5), 4.1 + LOCKED)).toEqual([]);
  });

  it('loses at most one sweep when a byte is lost, wherever in the frame', () => {
    const bytes = deckBytes(sceneOf({ range: 4 }), { seconds: 0.4 });
    for (let at = 600; at < 648; at++) {
      const { sweeps } = decodeDeck([...bytes.subarray(0, at), ...bytes.subarray(at + 1)]);
      expect(missing(check(sweeps, sceneOf({ range: 4 }), 0.4), LOCKED).length).toBeLessThanOrEqual(1);
    }
  });

  it('tells the planes apart when both pass in one half of the turn', () => {
    const motion = (t) => {
      const bearing = Math.min(t, 1.2);
      return [-2 * Math.sin(bearing), 0, -2 * Math.cos(bearing), Math.cos(bearing / 2), 0, Math.sin(bearing / 2), 0];
    };
    const scene = sceneOf({ motion });
    const { sweeps } = decodeDeck(deckBytes(scene, { seconds: 1.5 }));
    expect(missing(check(sweeps, scene, 1.5), LOCKED)).toEqual([]);
    expect(Math.max(...sweeps.map(({ axis, hits }) => (axis === 0 ? hits[0].angle : 0)))).toBeGreaterThan(Math.PI / 3);
  });

  it('goes by channel until the id arrives, and then by id', () => {
    const [first, second] = pair.stations;
    const known = [
      { ...second, key: 0 },
      { ...first, key: 1 },
    ];
    const { sweeps, table } = decodeDeck(deckBytes(pair, { seconds: 3 }), { known });
    const slot = table.slots.findIndex(({ key }) => key === 0);
    expect(sweeps.find((sweep) => sweep.slot === slot)).toMatchObject({ id: second.id, placed: true, epoch: 0 });
    expect(sweeps.findLast((sweep) => sweep.slot === slot)).toMatchObject({ id: first.id, placed: true, epoch: 1 });
    expect([...table.slots[slot].worldFromStation.position]).toEqual(first.worldFromStation.slice(0, 3));
    expect({ ...table.slots[slot].first }).toEqual(first.calibration[0]);
  });
});
