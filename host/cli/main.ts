#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError, NoAnswerError } from '../errors.js';
import { packagePath } from '../package-root.js';
import { type CommandEntry, commands } from './command-table.js';

/** Lists every command, but loads the code only of the one that `words` name, so that start-up stays short. */
async function addCommands(parent: Command, entries: Record<string, CommandEntry>, words: string[]): Promise<void> {
  const [chosen, ...rest] = words[0] === 'help' ? words.slice(1) : words;
  for (const [name, entry] of Object.entries(entries)) {
    const command = parent.command(name).description(entry.summary);
    command.addHelpText('after', `\nExample:\n  pharos ${entry.example}`);
    if (name !== chosen) continue;
    if ('commands' in entry) await addCommands(command, entry.commands, rest);
    else (await entry.load()).define(command);
  }
}

function exitStatus(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof InputError || error instanceof NoAnswerError) {
    console.error(`pharos: ${error.message}`);
    return error instanceof InputError ? 2 : 1;
  }
  if (process.env.PHAROS_DEBUG) console.error(error);
  console.error(`pharos: unexpected failure (${error}). Set PHAROS_DEBUG=1 to see where, and please report it.`);
  return 2;
}

// A reader that has seen enough, such as `head`, closes the pipe. That is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') process.exit(0);
  process.exit(exitStatus(new InputError(`cannot write to standard output (${error.message}). Check where it goes.`)));
});

let running: Command | undefined;
try {
  const program = new Command('pharos')
    .description('6-DOF tracking from Lighthouse base stations on an Espruino board')
    .version(JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version)
    .addHelpText('after', '\nExample:\n  pharos demo')
    .exitOverride()
    .hook('preAction', async (_, command) => {
      running = command;
      await (await import('./file-guard.js')).guardFiles(command);
    });
  await addCommands(program, commands, process.argv.slice(2));
  await program.parseAsync();
} catch (error) {
  if (running && error instanceof NoAnswerError)
    error.message += await (await import('./verdict.js')).deliverFailure(running, error);
  process.exitCode = exitStatus(error);
}
