// The JavaScript that runs on the board, one bundle for each engine and input, and the compiled cores beside them.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import terser from '@rollup/plugin-terser';
import esbuild from 'rollup-plugin-esbuild';

const FOLDER = 'dist/firmware';
const BUILT_INS = [
  'peek32',
  'poke32',
  'E.getAddressOf',
  'E.nativeCall',
  'process',
  'setInterval',
  'clearInterval',
  'setTimeout',
];

/** Espruino has no destructuring. */
const plainConstants = {
  name: 'plain-constants',
  transform: (code) =>
    code.replace(/export const \{([^}]*)\} = Math;/, (_, names) =>
      names.replace(/(\w+),?/g, 'export const $1 = Math.$1;'),
    ),
};

/** Espruino makes a scope for each block with a let or a const, and a var is quicker to find. */
const plainVariables = {
  name: 'plain-variables',
  renderChunk: (code) => code.replace(/^(\s*(?:for \()?)(?:const|let) /gm, '$1var '),
};

/** Gives each built-in that is used often a variable, whose name the minifier can shorten. */
const shortBuiltIns = {
  name: 'short-built-ins',
  renderChunk(code) {
    const aliases = BUILT_INS.flatMap((name) => {
      const parts = code.split(new RegExp(`(?<![\\w.$"])${name}\\b`));
      if ((parts.length - 2) * name.length < 20) return [];
      const alias = `$${name.replace('.', '')}`;
      code = parts.join(alias);
      return `var ${alias} = ${name};\n`;
    });
    return aliases.join('') + code;
  },
};

/** Espruino's own short form, with a byte for each keyword and operator. The native engine needs the flash. */
const tokenise = {
  name: 'tokenise',
  renderChunk(code) {
    if (/\+ \+|- -/.test(code)) this.error("The tokeniser would join '+ +' or '- -'. Reorder that expression.");
    const path = createRequire(import.meta.url).resolve('espruino/plugins/pretokenise.js');
    const Espruino = { Plugins: {}, Config: {}, Core: { Env: { getBoardData: () => undefined } } };
    runInNewContext(readFileSync(path, 'utf8'), { Espruino, acorn: createRequire(path)('acorn') });
    return Espruino.Plugins.Pretokenise.tokenise(code);
  },
};

const cores = {
  name: 'cores',
  generateBundle() {
    for (const fileName of readdirSync('firmware/compiled'))
      this.emitFile({ type: 'asset', fileName, source: readFileSync(`firmware/compiled/${fileName}`) });
  },
};

/** Espruino parses a function's text at every call, skipped branches included, so functions must not be merged. */
const minify = () =>
  terser({
    ecma: 5,
    toplevel: true,
    compress: { passes: 3, inline: 1, reduce_funcs: false, loops: false, pure_getters: true },
    // The fields of a `Core`, which no code outside the bundle sees.
    mangle: { properties: { regex: /^(address|memory|wake)$/, builtins: true } },
    maxWorkers: 1,
  });

const bundle = (input, native, plugins = []) => ({
  input: `firmware/espruino/${input}.ts`,
  treeshake: { moduleSideEffects: false, propertyReadSideEffects: false },
  plugins: [
    plainConstants,
    esbuild({ target: 'es2018' }),
    plainVariables,
    ...(native ? [shortBuiltIns, minify(), tokenise] : [minify()]),
    ...plugins,
  ],
  output: { dir: FOLDER, format: 'cjs', strict: false, esModule: false },
});

/** Only a native engine's bundle is tokenised, since the others must run on any board. */
const entries = readdirSync('firmware/espruino/entries').map((file) =>
  bundle(`entries/${file.replace(/\.ts$/, '')}`, file.startsWith('native-')),
);

export default [...entries, bundle('inputs/ts4231', true, [cores])];
