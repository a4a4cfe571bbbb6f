// Loaded before every test file. Vitest fails a worker whose progress message has had no turn for a minute, as happens
// when tests compute one after another without waiting.
import { setTimeout } from 'node:timers/promises';
import { beforeEach } from 'vitest';

/** Longer than vitest holds back its progress messages. */
const PAUSE_MILLISECONDS = 120;
const LONGEST_RUN_MILLISECONDS = 2000;

let lastPause = 0;

beforeEach(async () => {
  if (performance.now() - lastPause < LONGEST_RUN_MILLISECONDS) return;
  await setTimeout(PAUSE_MILLISECONDS);
  lastPause = performance.now();
});
