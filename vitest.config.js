import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The timeouts only catch hangs. Speed is the business of test/bench/.
  test: {
    include: ['test/**/*.test.ts'],
    maxWorkers: availableParallelism(),
    setupFiles: ['test/support/yield.ts'],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
