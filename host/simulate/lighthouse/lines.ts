// Version 2 light on the two lines of bare TS4231 receivers. The figures are those of real captures of one receiver.
import { InputError } from '../../errors.js';
import { Random } from '../../math/random.js';
import type { LineEdge } from '../../model/receiver-lines.js';
import { BEAM_BITS_PER_SECOND, beamWord } from './beam-words.js';
import { inOrder, type Turn, turns } from './light.js';
import { ootxBits } from './ootx.js';
import type { Scene } from './scene.js';
import { FIRST_CHANNEL_MODE } from './stations.js';

/** A beam on a diode. Times are in seconds. */
export interface CodedHit {
  /** When the envelope falls. */
  time: number;
  width: number;
  sensor: number;
  /** Twice the channel, from 0, plus the OOTX bit; and when bit 0 of that turn was sent. */
  code: number;
  turnStart: number;
}

export interface LineOptions {
  /** Left out, the light never ends. */
  seconds?: number;
  /** The diodes whose data lines are given. By default they are 2 and 3, which the board can sample. */
  dataLines?: readonly number[];
}

const SAMPLED_DIODES = [2, 3];
/** The deck, whose convention the scene's angles follow, takes a turn to start this much before its first bit. */
export const DECK_LEAD_SECONDS = 2.58e-6;
/** Good code begins this long before the envelope falls, and ends this long before it rises, give or take SCATTER. */
const LEAD = { start: 1.2e-6, end: 1.4e-6 };
const SCATTER_SECONDS = 0.3e-6;
/** Outside that the line goes on moving for this long, with edges ever further off. */
const DAMAGED_SECONDS = 1e-6;
const JITTER_SECONDS = { good: 12e-9, damaged: 80e-9 };
const STRAY_PULSES_A_SECOND = 110;
const STRAY_SECONDS = 100e-9;
/** No edge of a hit is further than this from its envelope. */
const REACH_SECONDS = 5e-6;

/** Real pulses measured 36 us at 0.5 m, 6.3 us at 4 m and 4.1 us at 6.2 m. */
const widthAt = (range: number): number => Math.min(1.5e-6 + 17e-6 / range, 60e-6);

/** The hits in time order. */
export function codedHits(scene: Scene, seconds = Infinity): Generator<CodedHit> {
  if (scene.stations[0].version !== 2)
    throw new InputError('version 1 light carries no code on a data line. Choose version 2, or simulate pulses.');
  const bits = scene.stations.map(ootxBits);
  const batchOf = ({ station, start, count, sweeps }: Turn): { from: number; items: CodedHit[] } => {
    const code = 2 * (scene.stations[station].mode - FIRST_CHANNEL_MODE) + bits[station](count);
    const turnStart = start + DECK_LEAD_SECONDS;
    const hits = sweeps.flatMap((sweep) => sweep.hits);
    return {
      from: start,
      items: hits.map(({ time, sensor, range }) => ({ time, width: widthAt(range), sensor, code, turnStart })),
    };
  };
  return inOrder(turns(scene, seconds), batchOf, (hit) => hit.time);
}

/** When the data line changes during a hit: at the start of every bit, and in the middle of a 1. It ends low. */
function dataToggles({ time, width, code, turnStart }: CodedHit, random: Random): number[] {
  const from = time - LEAD.start + random.normal(SCATTER_SECONDS);
  const to = time + width - LEAD.end + random.normal(SCATTER_SECONDS);
  const toggles: number[] = [];
  const firstHalf = Math.ceil((from - DAMAGED_SECONDS - turnStart) * BEAM_BITS_PER_SECOND * 2);
  for (let half = firstHalf; ; half++) {
    const ideal = turnStart + half / BEAM_BITS_PER_SECOND / 2;
    const damage = Math.max(from - ideal, ideal - to, 0) / DAMAGED_SECONDS;
    if (ideal > to && damage > 1 && toggles.length % 2 === 0) return toggles;
    if (half & 1 && !(beamWord(code, half >> 1) & 1)) continue;
    toggles.push(ideal + random.normal(damage > 0 ? JITTER_SECONDS.damaged * (0.5 + damage) : JITTER_SECONDS.good));
  }
}

/** Beams that overlap on a diode make one envelope, and a data line that is neither's code. */
function edgesOfCluster(hits: CodedHit[], dataLines: readonly number[], random: Random): LineEdge[] {
  const edges: LineEdge[] = [];
  for (const sensor of new Set(hits.map((hit) => hit.sensor))) {
    const own = hits.filter((hit) => hit.sensor === sensor);
    let rise: LineEdge | undefined;
    for (const { time, width } of own) {
      if (rise && time <= rise.time) rise.time = Math.max(rise.time, time + width);
      else {
        rise = { time: time + width, sensor, line: 'E', level: 1 };
        edges.push({ time, sensor, line: 'E', level: 0 }, rise);
      }
    }
    if (!dataLines.includes(sensor)) continue;
    const toggles = Float64Array.from(own.flatMap((hit) => dataToggles(hit, random))).sort();
    for (const [index, time] of toggles.entries()) edges.push({ time, sensor, line: 'D', level: 1 - (index & 1) });
  }
  return edges.sort((a, b) => a.time - b.time);
}

function* clusters(hits: Iterable<CodedHit>): Generator<CodedHit[]> {
  let cluster: CodedHit[] = [];
  let end = -Infinity;
  for (const hit of hits) {
    if (cluster.length > 0 && hit.time > end + 2 * REACH_SECONDS) {
      yield cluster;
      cluster = [];
    }
    cluster.push(hit);
    end = Math.max(end, hit.time + hit.width);
  }
  if (cluster.length > 0) yield cluster;
}

/** The edges that these hits make, in time order. The lines start idle. */
export function* edgesOfHits(
  hits: Iterable<CodedHit>,
  { dataLines = SAMPLED_DIODES, seed = 1 }: Pick<LineOptions, 'dataLines'> & { seed?: number } = {},
): Generator<LineEdge> {
  const random = new Random(seed ^ 0x6c6e);
  const strayGap = (): number => STRAY_SECONDS + random.uniform(0, 2 / STRAY_PULSES_A_SECOND / dataLines.length);
  let darkFrom = 0;
  let stray = strayGap();
  for (const cluster of clusters(hits)) {
    const edges = edgesOfCluster(cluster, dataLines, random);
    for (; stray + STRAY_SECONDS < edges[0].time; stray += strayGap()) {
      if (stray <= darkFrom) continue;
      const sensor = dataLines[random.integer(dataLines.length)];
      yield { time: stray, sensor, line: 'D', level: 1 };
      yield { time: stray + STRAY_SECONDS, sensor, line: 'D', level: 0 };
    }
    yield* edges;
    darkFrom = edges[edges.length - 1].time;
  }
}

export function simulateLines(scene: Scene, { seconds, dataLines }: LineOptions = {}): Generator<LineEdge> {
  return edgesOfHits(codedHits(scene, seconds), { dataLines: dataLinesOf(scene, dataLines), seed: scene.seed });
}

function dataLinesOf({ rig }: Scene, dataLines: readonly number[] = SAMPLED_DIODES): number[] {
  return dataLines.filter((sensor) => sensor < rig.sensors.length);
}

/** The lines of a file of receiver lines, each with its line end. Sensors are numbered by hardware channel. */
export function* linesCsv(scene: Scene, options: LineOptions = {}): Generator<string> {
  const channel = (sensor: number): number => scene.rig.channelMap?.[sensor] ?? sensor;
  yield 't_ns,sensor,line,level\n';
  for (const sensor of scene.rig.sensors.keys()) yield `0,${channel(sensor)},E,1\n`;
  for (const sensor of dataLinesOf(scene, options.dataLines)) yield `0,${channel(sensor)},D,0\n`;
  for (const { time, sensor, line, level } of simulateLines(scene, options))
    yield `${Math.round(time * 1e9)},${channel(sensor)},${line},${level}\n`;
}
