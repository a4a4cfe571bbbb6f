import { setTimeout } from 'node:timers/promises';
import { beforeEach } from 'vitest';

/** Longer than vitest holds back its progress messages. */
const PAUSE_MILLISECONDS = 120;

/** For tests that compute without waiting: vitest fails a worker whose message has had no turn for a minute. */
export const yieldBetweenTests = () => beforeEach(() => setTimeout(PAUSE_MILLISECONDS));
