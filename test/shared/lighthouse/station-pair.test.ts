import { describe, expect, it } from 'vitest';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { decodePulses, expectTrue, missing, pulsesOf } from './decoding.js';

const pair = makeScene({ stationCount: 2 });
const [b, c] = pair.stations;
const between = (t, from, to) => t > from && t < to;
const shifted = (pulses, seconds) =>
  pulses.map((pulse) => ({
    ...pulse,
    time: pulse.time + seconds,
    timestamp: pulse.timestamp + Math.round(seconds * 48e6),
  }));
const only = (station) => ({ ...pair, hidden: (_t, _sensor, index) => index !== station });
const after = (sweeps, from) => sweeps.filter(({ t }) => t > from);
const idsOf = (sweeps) => [...new Set(sweeps.map(({ slot, id }) => `${slot} ${id}`))].sort();

describe('telling two version 1 stations apart', () => {
  it.each([
    ['each is hidden for 2 s in turn', (t, station) => (station === 0 ? between(t, 1, 3) : between(t, 4, 6))],
    ['one leaves as the other first appears', (t, station) => (station === 0 ? t > 2 : t < 2.5)],
    ['only the second is seen at first', (t, station) => station === 0 && t < 2],
    ['only one returns after total darkness', (t, station) => t > 1 && (station === 0 || t < 6)],
  ])('keeps the slots when %s', (_, isHidden) => {
    const scene = { ...pair, hidden: (t, _sensor, station) => isHidden(t, station) };
    const { sweeps } = decodePulses(pulsesOf(scene, 7));
    const lost = missing(expectTrue(sweeps, scene, 7), 0.03);
    expect(lost.filter(({ t, station }) => !isHidden(t - 0.03, station))).toEqual([]);
    expect(sweeps.filter(({ epoch }) => epoch !== 0)).toEqual([]);
  });

  it('knows both at once by their order, after a darkness too long to predict', () => {
    const { sweeps } = decodePulses([...pulsesOf(pair, 3.5), ...shifted(pulsesOf(pair, 0.5), 70.0012)]);
    expect(after(sweeps, 4)[0].t).toBeLessThan(70.05);
    expect(idsOf(after(sweeps, 4))).toEqual([`0 ${b.id}`, `1 ${c.id}`]);
    expect(after(sweeps, 4).find(({ slot }) => slot === 1).hits[0].angle).toBeCloseTo(
      sweeps.find(({ slot, axis }) => slot === 1 && axis === after(sweeps, 4).find((sweep) => sweep.slot === 1).axis)
        .hits[0].angle,
      3,
    );
  });

  it.each([0, 1])('withholds station %d until its id, if it returns alone and cannot be told', (station) => {
    const { sweeps } = decodePulses([...pulsesOf(pair, 3.5), ...shifted(pulsesOf(only(station), 2), 70.0012)]);
    expect(idsOf(after(sweeps, 4))).toEqual([`${station} ${pair.stations[station].id}`]);
    expect(after(sweeps, 4)[0].t).toBeLessThan(71);
    expect(sweeps.at(-1).epoch).toBe(0);
  });

  it('takes a lone station for the same one after any darkness', () => {
    const scene = makeScene();
    const { sweeps } = decodePulses([...pulsesOf(scene, 3.5), ...shifted(pulsesOf(scene, 0.2), 80.003)]);
    expect(after(sweeps, 4)[0]).toMatchObject({ id: scene.stations[0].id, calibrated: true, epoch: 0 });
    expect(after(sweeps, 4)[0].t).toBeLessThan(80.05);
  });

  it('starts a new epoch when another station takes the place of one', () => {
    const [first, second] = [1, 2].map((seed) => makeScene({ seed }));
    const { sweeps, table } = decodePulses([...pulsesOf(first, 3.5), ...shifted(pulsesOf(second, 3.5), 4)]);
    expect(sweeps.at(-1)).toMatchObject({ id: second.stations[0].id, epoch: 1 });
    expect({ ...table.slots[0].first }).toEqual(second.stations[0].calibration[0]);
  });
});

describe('a change of mode', () => {
  const splice = (early, late, seconds) => [
    ...pulsesOf(early, 3.5),
    ...pulsesOf(late, seconds).filter(({ time }) => time > 3.5),
  ];
  const alone = { ...pair, stations: [{ ...b, mode: 0 }] };

  it.each([
    ['from A alone to B with C', alone, pair],
    ['from B with C to A alone', pair, alone],
    ['from C to A', pair, { ...pair, stations: [b, { ...c, mode: 0 }] }],
  ])('%s loses under 0.15 s, and keeps the slot', (_, early, late) => {
    const { sweeps, table } = decodePulses(splice(early, late, 7));
    expect(missing(expectTrue(after(sweeps, 3.51), late, 7), 3.65)).toEqual([]);
    late.stations.forEach(({ mode }, slot) => {
      expect(table.slots[slot]).toMatchObject({ mode, epoch: 0 });
    });
  });

  it('that exchanges B and C is put right by the ids, with new epochs', () => {
    const exchanged = {
      ...pair,
      stations: [
        { ...c, mode: 1, periodTicks: b.periodTicks },
        { ...b, mode: 2 },
      ],
    };
    const { sweeps } = decodePulses(splice(pair, exchanged, 8));
    const truth = expectTrue(after(sweeps, 7), exchanged, 8).filter(({ t }) => t > 7.01);
    expect(truth.map(({ slot }) => slot)).toEqual(truth.map(({ station }) => 1 - station));
    expect(idsOf(after(sweeps, 7))).toEqual([`0 ${b.id}`, `1 ${c.id}`]);
    expect(sweeps.at(-1).epoch).toBeGreaterThan(0);
  });
});

describe('matching a stations file', () => {
  const placesOf = ({ slots }) => slots.map((station) => station.placed && [...station.worldFromStation.position]);
  const truePlaces = pair.stations.map(({ worldFromStation }) => worldFromStation.slice(0, 3));

  it('goes by id and not by key, without waiting for the CRC', () => {
    const { sweeps, table } = decodePulses(pulsesOf(pair, 1), {
      known: [
        { ...c, key: 0 },
        { ...b, key: 1 },
      ],
    });
    expect(sweeps[0]).toMatchObject({ placed: false, calibrated: false });
    expect(placesOf(table)).toEqual(truePlaces);
    expect({ ...table.slots[0].second }).toEqual(b.calibration[1]);
  });

  it("leaves a station unplaced when the file has another room's ids", () => {
    const { table } = decodePulses(pulsesOf(pair, 3.5), { known: makeScene({ stationCount: 2, seed: 9 }).stations });
    expect(placesOf(table)).toEqual([false, false]);
  });

  it('goes by the order of the flashes for entries with no id', () => {
    const known = pair.stations.map((station) => ({ ...station, id: undefined }));
    expect(placesOf(decodePulses(pulsesOf(pair, 0.1), { known }).table)).toEqual(truePlaces);
    expect(placesOf(decodePulses(pulsesOf(only(1), 3.5), { known }).table)).toEqual([truePlaces[1], false]);
  });
});
