import { median } from '../../host/math/statistics.js';

/** Prints one measured figure beside its target, if it has one. A miss makes the process exit with 1. */
export function figure(name, value, unit, { atMost, atLeast } = {}) {
  const met = Number.isFinite(value) && !(value > atMost) && !(value < atLeast);
  const bounds = [atLeast !== undefined && `at least ${atLeast}`, atMost !== undefined && `at most ${atMost}`];
  const target = bounds.filter(Boolean).join(', ');
  const shown = Number.isInteger(value) ? value : Number(value.toPrecision(4));
  console.log(`${met ? '    ' : 'MISS'} ${name}: ${shown} ${unit}`.trimEnd() + (target && ` (${target})`));
  if (!met) process.exitCode = 1;
}

/** The median time of `work` in seconds, after `warmUps` untimed runs. */
export async function secondsOf(work, { runs = 5, warmUps = 1 } = {}) {
  const times = [];
  for (let run = -warmUps; run < runs; run++) {
    const start = performance.now();
    await work();
    if (run >= 0) times.push((performance.now() - start) / 1000);
  }
  return median(times);
}
