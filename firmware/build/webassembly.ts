import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inTemporaryFolder, ROOT, runPackageTool } from './workshop.js';

export interface Build {
  entry: string;
  /** The one version of Lighthouse that it tracks. */
  version: 1 | 2;
  /** Whether its tracker takes an IMU. */
  imu?: boolean;
}

const SOURCE_FOLDERS = ['shared', 'firmware'];
const NUMERIC = join('shared', 'math', 'numeric.ts');
const VERSION = join('shared', 'lighthouse', 'version.ts');
const IMU_PRESENT = join('shared', 'track', 'imu', 'present.ts');
const MANY_DIODES = join('shared', 'pose', 'many-diodes.ts');
const BUILT_IN_NAMES = /\b(abs|max|min|sqrt)\b,?/g;
/** A field that the constructor sets. Without a `!`, `this` may not be used until all of them are. */
const LATE_FIELD = /^( {2}(?:\w+ )*\w+)(?=: (?!Int;|Real;)[A-Z][\w<>]*;$)/gm;

/**
 * AssemblyScript reads imports without their ending, and cannot tell that `for (;;)` never ends. A boolean becomes a
 * word, which the chip loads with a shorter instruction than a byte.
 */
function adapted(path: string, source: string, { version, imu = false }: Build): string {
  if (path === VERSION) return `export function isVersion2<T>(station: T): bool { return ${version === 2}; }`;
  if (path === IMU_PRESENT) return `export const WITH_IMU: bool = ${imu};`;
  if (path === MANY_DIODES) return 'export const MANY_DIODES: bool = false;';
  if (path === NUMERIC) return "export * from '../../firmware/native/numeric';";
  // A module's own array would lie at a fixed address, and the core has none.
  if (/^(export )?(const|let) .*= (\[|new |reals\(|ints\()/m.test(source))
    return `${source}\nERROR("module-level state");`;
  return source
    .replace(/import \{[^}]*\} from '.*\/numeric\.js'/, (line) => line.replace(BUILT_IN_NAMES, ''))
    .replace(LATE_FIELD, '$1!')
    .replaceAll(': boolean', ': i32')
    .replaceAll('for (;;)', 'while (true)')
    .replace(/(from '.*)\.js';/g, "$1';");
}

function copySources(folder: string, build: Build): void {
  for (const top of SOURCE_FOLDERS) {
    for (const name of readdirSync(join(ROOT, top), { recursive: true, encoding: 'utf8' })) {
      if (!name.endsWith('.ts')) continue;
      const path = join(top, name);
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), adapted(path, readFileSync(join(ROOT, path), 'utf8'), build));
    }
  }
}

function refuse(text: string, pattern: RegExp, complaint: string): void {
  const functions = text.split(/^ \(func /m).slice(1);
  const culprits = functions.filter((body) => pattern.test(body)).map((body) => body.split(/\s/, 1)[0]);
  if (culprits.length > 0) throw new Error(`${complaint} in\n${culprits.join('\n')}`);
}

/** Compiles the entry and all that it imports, in float32. */
export function compileToWebAssembly(build: Build): Promise<Uint8Array> {
  return inTemporaryFolder(async (folder) => {
    copySources(folder, build);
    await runPackageTool(
      'assemblyscript/bin/asc.js',
      [
        ...[build.entry, '--outFile', 'core.wasm', '--textFile', 'core.wat', '--debug', '--noColors', '--noAssert'],
        ...['--runtime', 'stub', '--uncheckedBehavior', 'always', '--use', 'abort=', '--disableWarning=233'],
        ...['firmware/native/runtime.ts', '--use', '__new=firmware/native/runtime/__new'],
        // gcc optimises as well alone, and then each function keeps its name and each field its type.
        ...['--runPasses', 'simplify-globals,precompute,remove-unused-module-elements'],
      ],
      folder,
    );
    const text = readFileSync(join(folder, 'core.wat'), 'utf8');
    refuse(text, /\bf64\b/, 'The chip has no double precision. Look for a float literal on the left');
    refuse(text, /\bglobal\.get\b/, 'The core has no globals. Look for a default parameter or a module-level variable');
    return readFileSync(join(folder, 'core.wasm'));
  });
}
