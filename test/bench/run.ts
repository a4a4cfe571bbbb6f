// Runs the parts named on the command line, or all, each in a process of its own. Exits with 1 when a target is missed.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';

const SUFFIX = '.bench.ts';
const folder = fileURLToPath(new URL('.', import.meta.url));
const paths = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith(SUFFIX));
const parts = paths.map((path) => basename(path, SUFFIX));
const chosen = process.argv.length > 2 ? process.argv.slice(2) : parts;
const unknown = chosen.filter((part) => !parts.includes(part));
if (unknown.length > 0) {
  console.error(`No benchmark is called ${unknown.join(', ')}. The parts are: ${parts.join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
for (const part of chosen) {
  console.log(`\n# ${part}`);
  const options = ['--expose-gc', '--import', 'tsx', folder + paths[parts.indexOf(part)]];
  if (spawnSync(process.execPath, options, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
