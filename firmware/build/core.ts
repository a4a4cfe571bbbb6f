// Builds the native cores: `npm run build:core -- [--check | --sizes] [NAME]...`.
//   --check  writes nothing, and fails when a committed core differs from what the source gives
//   --sizes  writes nothing, and prints the bytes of flash that each function takes
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { CORES } from '../cores.js';
import { compileToMachineCode } from './machine-code.js';
import { translateToC } from './translate.js';
import { type Build, compileToWebAssembly } from './webassembly.js';
import { ROOT } from './workshop.js';

/** A word that holds the bytes of memory that the core needs, and then its code. */
async function buildCore(build: Build, printSizes = false): Promise<Buffer> {
  const { source, memoryBytes } = await translateToC(await compileToWebAssembly(build));
  if (printSizes) {
    const { functions } = await compileToMachineCode(source, false);
    for (const { name, bytes } of functions) console.log(`${String(bytes).padStart(6)} ${name}`);
  }
  const header = Buffer.alloc(4);
  header.writeUInt32LE(memoryBytes);
  return Buffer.concat([header, (await compileToMachineCode(source)).code]);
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
    const core = await buildCore(build, values.sizes);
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
