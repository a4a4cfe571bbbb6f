// Builds the native cores: `npm run build:core -- [--check | --sizes] [NAME]...`.
//   --check  writes nothing, and fails when a committed core differs from what the source gives
//   --sizes  writes nothing, and prints the bytes of flash that each function takes
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { CORES } from '../cores.js';
import { COMMAND_START } from '../program/layout.js';
import { compileToMachineCode } from './machine-code.js';
import { type Build, compileToWebAssembly } from './webassembly.js';
import { ROOT } from './workshop.js';

/** The module's root, as in wasm-rt.h. */
const MEMORY_HEADER_BYTES = 4;
/** Room for the memory, which is far smaller, behind the module's constants. */
const TRIAL_PAGES = 2;

/** Starts the program once, on an empty setup, and sees how much it allocates. That depends on no setting. */
async function measureMemory(module: Uint8Array): Promise<number> {
  const start = 1 << 16;
  let used = MEMORY_HEADER_BYTES;
  const allocate = (size: number): number => {
    used += size;
    return start + used - size;
  };
  const compiled = await WebAssembly.compile(module as BufferSource);
  const imports: Record<string, WebAssembly.ModuleImports> = { runtime: { allocate } };
  for (const { module, name } of WebAssembly.Module.imports(compiled))
    imports[module] = { [name]: () => 0, ...imports[module] };
  const { exports } = await WebAssembly.instantiate(compiled, imports);
  const memory = exports.memory as WebAssembly.Memory;
  memory.grow(TRIAL_PAGES);
  new Int32Array(memory.buffer).fill(-1, start / 8, start / 4);
  (exports.run as (...words: number[]) => number)(COMMAND_START, start, start / 2);
  return used;
}

/** A word that holds the bytes of memory that the core needs, and then its code. */
async function buildCore(build: Build): Promise<Buffer> {
  const module = await compileToWebAssembly(build);
  const header = Buffer.alloc(4);
  header.writeUInt32LE(await measureMemory(module));
  return Buffer.concat([header, (await compileToMachineCode(module)).code]);
}

async function printSizes(build: Build): Promise<void> {
  const { functions } = await compileToMachineCode(await compileToWebAssembly(build), false);
  for (const { name, bytes } of functions) console.log(`${String(bytes).padStart(6)} ${name}`);
}

const { values, positionals } = parseArgs({
  options: { check: { type: 'boolean' }, sizes: { type: 'boolean' } },
  allowPositionals: true,
});
try {
  for (const name of positionals.length > 0 ? positionals : CORES.map((core) => core.name)) {
    const known = CORES.find((core) => core.name === name);
    if (!known) throw new Error(`There is no core called ${name}. They are listed in firmware/cores.ts.`);
    const build: Build = { ...known, entry: `firmware/native/${known.entry}.ts` };
    const path = join(ROOT, 'firmware', 'compiled', `${name}.bin`);
    if (values.sizes) await printSizes(build);
    const core = await buildCore(build);
    console.log(`${name}: ${core.length} bytes of flash, ${core.readUInt32LE()} bytes of RAM`);
    if (values.check && !(existsSync(path) && core.equals(readFileSync(path)))) {
      throw new Error(`${path} differs from what the source gives. Run npm run build:core, and commit it.`);
    }
    if (!values.check && !values.sizes) writeFileSync(path, core);
  }
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
