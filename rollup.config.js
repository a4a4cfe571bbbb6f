import { rmSync } from 'node:fs';
import esbuild from 'rollup-plugin-esbuild';
import firmware from './firmware/rollup.js';
import viewer from './host/view/rollup.js';

/** The command line and the library. Each command is a chunk of its own, loaded when it runs. */
const host = {
  input: { pharos: 'host/cli/main.ts', index: 'host/index.ts' },
  external: (id) => !/^(\.|\/|\0|host\/|[A-Za-z]:)/.test(id),
  plugins: [
    { name: 'clean', buildStart: () => rmSync('dist/chunks', { recursive: true, force: true }) },
    esbuild({ target: 'node20' }),
  ],
  output: { dir: 'dist', format: 'es', chunkFileNames: 'chunks/[name]-[hash].js' },
};

export default [host, ...firmware, ...viewer];
