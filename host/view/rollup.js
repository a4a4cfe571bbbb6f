// Builds the viewer's page into dist/view/, with its libraries inside, so that it works offline.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import esbuild, { minify } from 'rollup-plugin-esbuild';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const read = (relative) => readFileSync(path(relative), 'utf8');
const readOfPackage = (relative) => read(`../../node_modules/${relative}`);

const assets = {
  name: 'assets',
  generateBundle() {
    const emit = (fileName, ...parts) => this.emitFile({ type: 'asset', fileName, source: parts.join('\n') });
    emit('index.html', read('page/index.html'));
    emit('page.css', readOfPackage('uplot/dist/uPlot.min.css'), read('page/page.css'));
    emit('LICENSES.txt', 'three.js', readOfPackage('three/LICENSE'), 'uPlot', readOfPackage('uplot/LICENSE'));
  },
};

export default [
  {
    input: path('page/main.ts'),
    output: { dir: path('../../dist/view'), entryFileNames: 'page.js', format: 'es' },
    plugins: [esbuild({ target: 'es2022' }), nodeResolve({ browser: true }), minify({ target: 'es2022' }), assets],
  },
];
