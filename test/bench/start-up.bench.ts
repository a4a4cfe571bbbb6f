// How soon the built command line answers.
import { execFileSync } from 'node:child_process';
import { packagePath } from '../../host/package-root.js';
import { figure, secondsOf } from './figure.js';

const milliseconds = async (args) => 1000 * (await secondsOf(() => execFileSync(process.execPath, args), { runs: 11 }));

figure('Node alone', await milliseconds(['-e', '']), 'ms');
for (const words of [[], ['track'], ['flash'], ['read'], ['view'], ['calibrate', 'stations']]) {
  const time = await milliseconds([packagePath('dist/pharos.js'), ...words, '--help']);
  figure(['pharos', ...words, '--help'].join(' '), time, 'ms', { atMost: 150 });
}
