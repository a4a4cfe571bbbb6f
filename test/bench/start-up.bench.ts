// How soon the built command line answers.
import { execFileSync } from 'node:child_process';
import { packagePath } from '../../host/package-root.js';
import { commandPaths } from '../support/cli.js';
import { figure, secondsOf } from './figure.js';

// With this set, Node reads a bundle of certificates before it runs any program.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
const milliseconds = async (args) =>
  1000 * (await secondsOf(() => execFileSync(process.execPath, args, { env }), { runs: 11 }));

figure('Node alone', await milliseconds(['-e', '']), 'ms');
for (const words of [[], ...commandPaths]) {
  const time = await milliseconds([packagePath('dist/pharos.js'), ...words, '--help']);
  figure(['pharos', ...words, '--help'].join(' '), time, 'ms', { atMost: 150 });
}
