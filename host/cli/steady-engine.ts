import { setFlagsFromString } from 'node:v8';

/** Code must be this much hotter than usual before it is optimised. */
const PATIENCE = 300;
/** By V8's major version, which is 11 in Node 20. V8 prints a complaint about a flag that it does not know. */
const OPTIMISING_FLAGS = {
  11: [`--interrupt-budget=${67_584 * PATIENCE}`],
  later: [`--invocation-count-for-maglev=${400 * PATIENCE}`, `--invocation-count-for-turbofan=${3000 * PATIENCE}`],
};
const NEWEST_TRIED = 13;

/**
 * Each time that V8 wakes a helper thread, to optimise a function or to collect garbage, a pose can wait for
 * milliseconds. This keeps collection on the main thread, and leaves optimising to loops that are far hotter than the
 * way of a pose. It is for a process of our own, so the library does not call it.
 */
export function preferSteadyToFast(): void {
  const version = Number.parseInt(process.versions.v8, 10);
  if (version > NEWEST_TRIED) return;
  const flags = ['--no-parallel-scavenge', '--no-minor-gc-task', ...OPTIMISING_FLAGS[version === 11 ? 11 : 'later']];
  for (const flag of flags) setFlagsFromString(flag);
}
