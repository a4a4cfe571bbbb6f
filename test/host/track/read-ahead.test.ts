import { describe, expect, it } from 'vitest';
import { coreStations } from '../../../host/model/core.js';
import { ReadAhead } from '../../../host/track/read-ahead.js';
import { Sweep } from '../../../shared/lighthouse/sweep.js';

function setUp() {
  const [decoded, shown] = [coreStations(), coreStations()];
  const given = [];
  const onSweep = ({ slot, time }) =>
    given.push({ t: time.whole, id: shown.slots[slot].id, epoch: shown.slots[slot].epoch });
  const ahead = new ReadAhead(decoded, shown, { onSweep }, 4);
  const sweep = new Sweep(4);
  sweep.add(0, 0.1, 0);
  const play = (t) => {
    sweep.time.whole = t;
    ahead.onSweep(sweep);
  };
  const hear = (id) => {
    decoded.identify(0, id);
    decoded.slots[0].mode = 1;
  };
  return { decoded, ahead, given, play, hear };
}

describe('the read-ahead', () => {
  it('gives each stay in a slot its own station', () => {
    const { decoded, ahead, given, play, hear } = setUp();
    for (const id of [11, 22]) {
      decoded.occupy(0, 1, 0);
      play(id);
      hear(id);
      play(id + 1);
    }
    ahead.release(100, false);
    expect(given.map(({ t, id }) => [t, id])).toEqual([
      [11, 11],
      [12, 11],
      [22, 22],
      [23, 22],
    ]);
    expect(given[2].epoch).toBeGreaterThan(given[1].epoch);
  });

  it('holds a bounded number of sweeps for a station that never tells its id, and loses none', () => {
    const { decoded, ahead, given, play } = setUp();
    decoded.occupy(0, 1, 0);
    for (let t = 0; t < 300_000; t++) play(t);
    ahead.release(100, false);
    expect(given.length).toBeGreaterThan(150_000);
    expect(given.length).toBeLessThan(250_000);
    while (ahead.release(10_000, true));
    expect([given.length, given.every(({ t }, at) => t === at)]).toEqual([300_000, true]);
  });
});
