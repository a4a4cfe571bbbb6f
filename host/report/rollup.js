// Bundles the reports' libraries as CommonJS, which a synchronous function can load when it first draws.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

function licencesOf(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  // d3-array's own build holds a copy of it.
  folders.add('node_modules/internmap');
  const texts = [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : ''}`;
  });
  return texts.join('\n\n');
}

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
    this.emitFile({ type: 'asset', fileName: 'plot/LICENSES.txt', source: licencesOf(Object.keys(inputs)) });
  },
};
