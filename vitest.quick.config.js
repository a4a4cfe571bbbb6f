import { defineConfig, mergeConfig } from 'vitest/config';
import whole from './vitest.config.js';

// The edit loop: the core, the files and the solvers, with no emulated chip, browser or child process.
const quick = mergeConfig(whole, defineConfig({ test: { isolate: false } }));
quick.test.include = ['test/{shared,firmware}/**/*.test.ts', 'test/host/{formats,model,solve}/**/*.test.ts'];

export default quick;
