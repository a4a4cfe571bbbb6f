// Version 1 light as a timer sees it.

import { STATION_HZ } from '../../../shared/lighthouse/tick-clock.js';
import { InputError } from '../../errors.js';
import { Random } from '../../math/random.js';
import { edgeDelay, flashBias } from './faults.js';
import { cycles, inOrder } from './light.js';
import { ootxBits } from './ootx.js';
import type { Scene } from './scene.js';
import { DEFAULT_NOISE } from './settings.js';

export interface LightOptions {
  /** Left out, the light never ends. */
  seconds?: number;
  clockHz?: number;
  /** What the receiver's clock reads at time zero of the scene. */
  startTick?: number;
}

export interface SimulatedPulse {
  /** Its start in the scene's seconds. */
  time: number;
  /** Its start in ticks, wrapping at 2^32. */
  timestamp: number;
  sensor: number;
  length: number;
}

export interface SimulatedEdge {
  time: number;
  timestamp: number;
  sensor: number;
  /** True where light begins. */
  lit: boolean;
}

interface Glow {
  sensor: number;
  start: number;
  end: number;
}

const SYNC_TICKS = { base: 3000, axis: 500, data: 1000, skip: 2000 };
/** Each receiver holds a flash for its own time: real ones measured from 68 ticks short to 81 long. */
const SYNC_BIAS_TICKS = 55;
const WIDTH_JITTER_TICKS = 6;

/** Real sweeps measured 4 us at long range and 12 us nearby. */
const sweepTicks = (range: number): number => Math.min(120 + 450 / range, 1500);

/** Light that overlaps on one diode is one pulse. */
function joined(glows: Glow[]): Glow[] {
  const latest: Glow[] = [];
  return glows.filter((glow) => {
    const before = latest[glow.sensor];
    const overlaps = before !== undefined && glow.start <= before.end;
    if (overlaps) before.end = Math.max(before.end, glow.end);
    else latest[glow.sensor] = glow;
    return !overlaps;
  });
}

/** The pulses of each cycle, in order of their end. */
function* pulsesByCycle(scene: Scene, options: LightOptions): Generator<SimulatedPulse[]> {
  const { seconds = Infinity, clockHz = STATION_HZ, startTick = 0 } = options;
  if (scene.stations[0].version !== 1) {
    throw new InputError('version 2 light cannot be timed as pulses. Simulate the bytes of a Lighthouse deck instead.');
  }
  const random = new Random(scene.seed ^ 0x7075);
  const bits = scene.stations.map(ootxBits);
  const biases = scene.rig.sensors.map(() => random.uniform(-SYNC_BIAS_TICKS, SYNC_BIAS_TICKS));
  const jitter = (): number => random.uniform(-WIDTH_JITTER_TICKS, WIDTH_JITTER_TICKS);
  const startJitterTicks = Math.min(scene.noise / DEFAULT_NOISE, 1);
  for (const { flashes, sweep } of cycles(scene, seconds)) {
    const glows: Glow[] = [];
    for (const { station, time, count, axis, skip, sensors } of flashes) {
      const { base, axis: perAxis, data, skip: perSkip } = SYNC_TICKS;
      const ticks = base + perAxis * axis + data * bits[station](count) + (skip ? perSkip : 0);
      for (const sensor of sensors) {
        const start = time + random.uniform(-startJitterTicks, startJitterTicks) / STATION_HZ;
        const end = time + (ticks + biases[sensor] + jitter()) / STATION_HZ + flashBias(scene, sensor);
        glows.push({ sensor, start, end });
      }
    }
    for (const { sensor, time, range } of sweep.hits) {
      const half = (sweepTicks(range) + jitter()) / STATION_HZ / 2;
      glows.push({ sensor, start: time - half, end: time + half });
    }
    for (const glow of glows) {
      glow.start += edgeDelay(scene, random);
      glow.end = Math.max(glow.end + edgeDelay(scene, random), glow.start);
    }
    yield joined(glows)
      .sort((a, b) => a.end - b.end)
      .map(({ sensor, start, end }) => {
        const tick = Math.round(start * clockHz);
        const length = Math.max(Math.round(end * clockHz) - tick, 1);
        return { time: tick / clockHz, timestamp: (tick + startTick) >>> 0, sensor, length };
      });
  }
}

/** In the order in which they end, as a receiver reports them. */
export function* simulatePulses(scene: Scene, options: LightOptions = {}): Generator<SimulatedPulse> {
  for (const pulses of pulsesByCycle(scene, options)) yield* pulses;
}

/** In time order. */
export function simulateEdges(scene: Scene, options: LightOptions = {}): Generator<SimulatedEdge> {
  const { clockHz = STATION_HZ } = options;
  const edgesOf = ({ time, timestamp, sensor, length }: SimulatedPulse): SimulatedEdge[] => [
    { time, timestamp, sensor, lit: true },
    { time: time + length / clockHz, timestamp: (timestamp + length) >>> 0, sensor, lit: false },
  ];
  return inOrder(
    pulsesByCycle(scene, options),
    (pulses) => ({ from: Infinity, items: pulses.flatMap(edgesOf) }),
    (edge) => edge.time,
  );
}

/** The lines of a pulses file, each with its line end. Sensors are numbered by hardware channel, as a device logs them. */
export function* pulsesCsv(scene: Scene, options: LightOptions = {}): Generator<string> {
  yield 'timestamp,sensor,length\n';
  for (const { timestamp, sensor, length } of simulatePulses(scene, options)) {
    yield `${timestamp},${scene.rig.channelMap?.[sensor] ?? sensor},${length}\n`;
  }
}
