// When each station flashes and sweeps.

import { STATION_HZ } from '../../../shared/lighthouse/tick-clock.js';
import { Random } from '../../math/random.js';
import { Beam } from './beam.js';
import type { Hit, Scene } from './scene.js';

export interface SimulatedSweep {
  /** The index in `Scene.stations`. */
  station: number;
  axis: number;
  hits: Hit[];
}

export interface Flash {
  station: number;
  time: number;
  /** How many the station has sent before. */
  count: number;
  axis: number;
  skip: boolean;
  sensors: number[];
}

/** Version 1: the flashes of each station and the sweep that follows them. */
export interface Cycle {
  flashes: Flash[];
  sweep: SimulatedSweep;
}

/** Version 2: one turn of one rotor. */
export interface Turn {
  station: number;
  start: number;
  count: number;
  sweeps: SimulatedSweep[];
}

const FIRST_FLASH_SECONDS = 1e-3;
/** From the first flash to the second, as measured with the second station in mode A and in mode C. */
const GAP_TICKS = { modeA: 20_020, modeC: 19_560, scatter: 250 };
/** The version 1 laser is on between these shares of a cycle. */
const LASER_WINDOW = [71_111 / 400_000, 346_667 / 400_000];

function beamsOf(scene: Scene): Beam[] {
  const random = new Random(scene.seed ^ 0x6c69);
  return scene.stations.map((_, station) => new Beam(scene, station, random));
}

/** The second station is locked to the first one's period. */
function flashTime({ stations }: Scene, station: number, count: number): number {
  const first = FIRST_FLASH_SECONDS + (count * stations[0].periodTicks) / STATION_HZ;
  if (station === 0) return first;
  const gap = stations[1].mode === 0 ? GAP_TICKS.modeA : GAP_TICKS.modeC;
  return first + (gap + GAP_TICKS.scatter * Math.sin(first / 2)) / STATION_HZ;
}

export function* cycles(scene: Scene, seconds: number): Generator<Cycle> {
  const beams = beamsOf(scene);
  for (let count = 0; flashTime(scene, 0, count + 1) <= seconds; count++) {
    const axis = count % 2;
    const sweeping = (count >> 1) % beams.length;
    const flashes = beams.map((beam, station) => {
      const time = flashTime(scene, station, count);
      return { station, time, count, axis, skip: station !== sweeping, sensors: beam.flash(time) };
    });
    const start = flashes[sweeping].time;
    const period = flashTime(scene, sweeping, count + 1) - start;
    const hits = beams[sweeping]
      .sweep(axis, start + period / 2, Math.PI / period)
      .filter(({ time }) => time > start + LASER_WINDOW[0] * period && time < start + LASER_WINDOW[1] * period);
    yield { flashes, sweep: { station: sweeping, axis, hits } };
  }
}

/** In order of their start. The two planes point straight ahead a third and two thirds of the way round. */
export function* turns(scene: Scene, seconds: number): Generator<Turn> {
  const beams = beamsOf(scene);
  const random = new Random(scene.seed ^ 0x7475);
  const rotors = scene.stations.map(({ periodTicks }, station) => {
    const period = periodTicks / STATION_HZ;
    return { station, period, start: random.uniform(0, period), count: 0 };
  });
  for (;;) {
    const rotor = rotors.reduce((a, b) => (b.start < a.start ? b : a));
    const { station, period, start, count } = rotor;
    if (start + period > seconds) return;
    const sweeps = [0, 1].map((axis) => {
      const hits = beams[station].sweep(axis, start + (period * (axis + 1)) / 3, (2 * Math.PI) / period);
      return { station, axis, hits };
    });
    yield { station, start, count, sweeps };
    rotor.start += period;
    rotor.count++;
  }
}

/** Merges batches into one stream in order of `timeOf`. Nothing in a batch, or in a later one, is before its `from`. */
export function* inOrder<Source, Item>(
  sources: Iterable<Source>,
  batchOf: (source: Source) => { from: number; items: Item[] },
  timeOf: (item: Item) => number,
): Generator<Item> {
  const waiting: Item[] = [];
  for (const source of sources) {
    const { from, items } = batchOf(source);
    const early = waiting.findIndex((item) => timeOf(item) >= from);
    yield* waiting.splice(0, early < 0 ? waiting.length : early);
    waiting.push(...items);
    waiting.sort((a, b) => timeOf(a) - timeOf(b));
  }
  yield* waiting;
}

/** The sweeps that hit the rig, in order of their last hit, as a flawless decoder would give them. */
export function* simulateSweeps(scene: Scene, { seconds = Infinity } = {}): Generator<SimulatedSweep> {
  if (scene.stations[0].version === 1) {
    for (const { sweep } of cycles(scene, seconds)) if (sweep.hits.length > 0) yield sweep;
    return;
  }
  yield* inOrder(
    turns(scene, seconds),
    ({ start, sweeps }) => ({ from: start, items: sweeps.filter(({ hits }) => hits.length > 0) }),
    ({ hits }) => hits[hits.length - 1].time,
  );
}
