import { setImmediate } from 'node:timers/promises';
import { afterEach } from 'vitest';

/** For a file of tests that compute without waiting: vitest fails a worker that does not answer for a minute. */
export const yieldBetweenTests = () => afterEach(() => setImmediate());
