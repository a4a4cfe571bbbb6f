// The real captures of one receiver's lines, and what the core reads from them.
import { readFileSync } from 'node:fs';
import { LineSampler } from '../../../../host/formats/recordings/lines/line-sampler.js';
import { EdgePairer } from '../../../../shared/lighthouse/edge-pairer.js';
import { LightCounters } from '../../../../shared/lighthouse/light-counters.js';
import { CodeReader } from '../../../../shared/lighthouse/v2/coded/code-reader.js';
import { CODE_STATION, LINE_HZ } from '../../../../shared/lighthouse/v2/coded/data-line.js';
import { dataPath } from '../../../support/needs.js';

export const CAPTURES = ['take1', 'take2', 'take2_5', 'take3', 'about_4m', 'about_6m2'];
export const CAPTURED_CHANNEL = 7;

/** Without the rows that give the starting levels. */
export function capturedEdges(name) {
  const rows = readFileSync(dataPath(`receiver-lines/${name}.csv`), 'utf8')
    .trim()
    .split('\n')
    .slice(1);
  return rows
    .map((row) => row.trim().split(','))
    .map(([ns, , line, level]) => ({ time: ns * 1e-9, sensor: 0, line, level: Number(level) }))
    .filter(({ time }) => time > 0);
}

/** Each hit as the reference decoded it. Times are in seconds. */
export function referenceHits(name) {
  const { hits } = JSON.parse(readFileSync(dataPath('receiver-lines/reference.json'), 'utf8'))[name];
  // It leaves one runt pulse undecoded.
  const decoded = hits.filter(([, , bit]) => bit !== null);
  return decoded.map(([fall, rise, bit, start, plane, angle]) => ({
    time: fall * 1e-9,
    width: (rise - fall) * 1e-9,
    code: 2 * (CAPTURED_CHANNEL - 1) + bit,
    turnStart: start * 1e-9,
    plane,
    angle,
  }));
}

/**
 * Each pulse with its `outcome`, and for a station's code with `code` and `turnStart`. The board's clock is `delay` ahead
 * of the edges' and `ppm` fast; the times given are the edges' again.
 */
export function readCodes(edges, { delay = 0, ppm = 0 } = {}) {
  const hertz = LINE_HZ * (1 + ppm * 1e-6);
  const sampler = new LineSampler();
  const reader = new CodeReader(4, sampler);
  const pulses = [];
  const onPulse = (sensor, start, width) => {
    const outcome = reader.read(sensor, start, width);
    const ticks = Math.round(sampler.now) - width;
    const pulse = { sensor, time: ticks / hertz - delay, outcome };
    const turnStart = (ticks - reader.sinceTurn) / hertz - delay;
    pulses.push(outcome >= CODE_STATION ? { ...pulse, code: outcome - CODE_STATION, turnStart } : pulse);
  };
  const pairer = new EdgePairer(new LightCounters(1, 4), LINE_HZ, { onPulse });
  for (const { time, sensor, line } of edges) {
    sampler.now = (time + delay) * hertz;
    if (line === 'D') sampler.onEdge(sensor, sampler.now);
    else pairer.onEdge(sensor, Math.round(sampler.now) | 0);
  }
  return pulses;
}

/** Readings against the true hits. `lags` are of the turns' starts, and a wrong one is over half a bit out. */
export function compare(pulses, hits) {
  const pairs = hits.map((hit) => [hit, pulses.find(({ time }) => Math.abs(time - hit.time) < 1e-7)]);
  const first = pairs.findIndex(([, pulse]) => pulse?.code !== undefined);
  const read = pairs.filter(([, pulse]) => pulse?.code !== undefined);
  const lags = read.map(([hit, pulse]) => pulse.turnStart - hit.turnStart);
  const wrong = read.filter(([hit, pulse], at) => pulse.code !== hit.code || Math.abs(lags[at]) > 1 / 12e6).length;
  return { lockedAt: hits[first]?.time - hits[0].time, locked: hits.length - first, read: read.length, wrong, lags };
}

/** The same edges, with those of the data lines moved at random by up to a bit. */
export function withNoise(edges, random) {
  const moved = Array.from(edges, (edge) =>
    edge.line === 'D' ? { ...edge, time: edge.time + random.uniform(-1, 1) / 6e6 } : edge,
  );
  const levels = [];
  return moved
    .sort((a, b) => a.time - b.time)
    .map((edge) => {
      if (edge.line === 'D') levels[edge.sensor] ^= 1;
      return edge.line === 'D' ? { ...edge, level: levels[edge.sensor] } : edge;
    });
}
