// Bundles the reports' libraries as CommonJS, which a synchronous function can load when it first draws.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { licencesOf } from '../package/licences.js';

/** A plugin for the build of the host. */
export default {
  name: 'plot-libraries',
  async generateBundle() {
    const { outputFiles, metafile } = await build({
      entryPoints: [fileURLToPath(new URL('plot/libraries.mjs', import.meta.url))],
      ...{
        bundle: true,
        minify: true,
        format: 'cjs',
        platform: 'node',
        target: 'node20',
        write: false,
        metafile: true,
      },
      // linkedom does without it.
      external: ['canvas'],
    });
    const [{ inputs }] = Object.values(metafile.outputs);
    this.emitFile({ type: 'asset', fileName: 'plot/libraries.cjs', source: outputFiles[0].text });
    // d3-array's own build holds a copy of internmap.
    const source = licencesOf([...Object.keys(inputs), 'node_modules/internmap']);
    this.emitFile({ type: 'asset', fileName: 'plot/LICENSES.txt', source });
  },
};
