import { readFileSync, rmSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import commonjs from '@rollup/plugin-commonjs';
import json from '@rollup/plugin-json';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import esbuild from 'rollup-plugin-esbuild';
import firmware from './firmware/rollup.js';
import bundledPackages from './host/package/rollup.js';
import plotLibraries from './host/report/rollup.js';
import viewer from './host/view/rollup.js';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
/** Any other package that the host imports is bundled, so that users install only the part that Pharos uses. */
const isInstalled = (id) => Object.keys(dependencies).some((name) => id === name || id.startsWith(`${name}/`));

/** The command line and the library. Each command is a chunk of its own, loaded when it runs. */
const host = {
  input: { pharos: 'host/cli/main.ts', index: 'host/index.ts' },
  external: (id) => isBuiltin(id) || isInstalled(id),
  plugins: [
    { name: 'clean', buildStart: () => rmSync('dist/chunks', { recursive: true, force: true }) },
    esbuild({ target: 'node20' }),
    nodeResolve({ exportConditions: ['node'] }),
    commonjs(),
    json(),
    plotLibraries,
    bundledPackages,
  ],
  output: { dir: 'dist', format: 'es', chunkFileNames: 'chunks/[name]-[hash].js' },
};

export default [host, ...firmware, ...viewer];
