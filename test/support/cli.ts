import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { commands } from '../../host/cli/command-table.js';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** The arguments with which Node runs the command line from its source. */
export const pharosArguments = ['--import', 'tsx', `${root}host/cli/main.ts`];

/** The words of every command and group of commands. */
export const commandPaths = Object.entries(commands).flatMap(([name, entry]) => [
  [name],
  ...Object.keys(entry.commands ?? {}).map((sub) => [name, sub]),
]);

/** Starts `pharos`. `done` gives its status and all that it printed. */
export function startPharos(args, { env = {} } = {}) {
  const child = spawn(process.execPath, [...pharosArguments, ...args], { cwd: root, env: { ...process.env, ...env } });
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      printed[name] += text;
    });
  }
  // A command that refuses its arguments exits before it has read its input.
  child.stdin.on('error', () => {});
  const done = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...printed })));
  return { child, printed, done };
}

/** Runs `pharos` to its end. */
export function pharos(args, { input = '', env = {} } = {}) {
  const { child, done } = startPharos(args, { env });
  child.stdin.end(input);
  return done;
}
