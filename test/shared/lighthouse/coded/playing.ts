// Receiver lines into the library, as a file would bring them.
import { inputFrom } from '../../../../host/formats/io/input.js';
import { LineFeed } from '../../../../host/formats/recordings/lines/line-feed.js';
import { BUILT_IN_RIGS } from '../../../../host/model/built-in-rigs.js';
import { coreStations, secondsOf } from '../../../../host/model/core.js';
import { codedHits, simulateLines } from '../../../../host/simulate/lighthouse/lines.js';
import { track } from '../../../../host/track/track.js';
import { LightCounters } from '../../../../shared/lighthouse/light-counters.js';

const ROWS_A_PIECE = 20_000;

function* csvPieces(edges, dataLines) {
  let rows = ['t_ns,sensor,line,level', ...[0, 1, 2, 3].map((sensor) => `0,${sensor},E,1`)];
  rows.push(...dataLines.map((sensor) => `0,${sensor},D,0`));
  for (const { time, sensor, line, level } of edges) {
    if (rows.push(`${Math.round(time * 1e9)},${sensor},${line},${level}`) < ROWS_A_PIECE) continue;
    yield Buffer.from(`${rows.join('\n')}\n`);
    rows = [];
  }
  yield Buffer.from(`${rows.join('\n')}\n`);
}

export const linesInput = (edges, dataLines = [2]) => inputFrom('lines.csv', csvPieces(edges, dataLines));

export async function tracked(input, options = {}) {
  const tracking = track(await input, options);
  const poses = [];
  for await (const batch of tracking.batches()) poses.push(...batch);
  return { poses, summary: tracking.summary() };
}

/** Straight into the decoder. Each hit has its station's `channel`, from 0, and `sweep` counts the sweeps. */
export function decodeEdges(edges, dataLines = [2], rig = BUILT_IN_RIGS.vrduino) {
  const table = coreStations();
  const counters = new LightCounters(table.slots.length, rig.sensors.length);
  const hits = [];
  let sweep = 0;
  const onSweep = ({ slot, axis, time, count, sensors, angles, offsets }) => {
    const channel = table.slots[slot].key;
    for (let at = 0; at < count; at++)
      hits.push({ sweep, channel, axis, sensor: sensors[at], angle: angles[at], time: secondsOf(time) + offsets[at] });
    sweep++;
  };
  const feed = new LineFeed('lines', { rig, table, counters, sink: { onSweep } });
  for (const sensor of rig.sensors.keys()) feed.add({ time: 0, sensor, line: 'E', level: 1 });
  for (const sensor of dataLines) feed.add({ time: 0, sensor, line: 'D', level: 0 });
  for (const edge of edges) feed.add(edge);
  feed.finish();
  return { hits, table, counters, stations: table.slots.filter(({ version }) => version !== 0) };
}

/** How the hits of a simulated scene fared: the shares that were kept, and that went to another station. */
export function sorting(scene, seconds, dataLines = [2]) {
  const decoded = decodeEdges(simulateLines(scene, { seconds, dataLines }), dataLines, scene.rig);
  const truth = [...codedHits(scene, seconds)].filter(({ time }) => time > decoded.hits[0].time - 1e-3);
  const byTime = new Map(truth.map((hit) => [`${hit.sensor} ${Math.round(hit.time * 1e6)}`, hit.code >> 1]));
  const isWrong = ({ sensor, time, channel }) =>
    ![0, 1, -1].some((step) => byTime.get(`${sensor} ${Math.round(time * 1e6) + step}`) === channel);
  return {
    ...decoded,
    kept: decoded.hits.length / truth.length,
    wrong: decoded.hits.filter(isWrong).length / truth.length,
  };
}
