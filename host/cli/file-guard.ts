// No command overwrites one of its inputs. This is checked here for all of them, before any work.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Command } from 'commander';
import { identityOf, protectInputs } from '../formats/io/draft.js';
import { checkDistinct, checkWritable } from '../formats/io/output.js';

const OUTPUT_OPTIONS = ['out', 'report', 'rosbag'];
/** Options whose text is not a path. Any other that names an existing file is taken for an input. */
const WORD_OPTIONS = ['name', 'device'];

const STATIONS = { content: /lighthouse_system_configuration/, file: '' };
const RIG = { content: /"sensors"\s*:/, file: '' };
/** What a command's `--out` may replace: a file of the very kind that it writes there, and not one of another tool's. */
const SUCCESSORS: Record<string, { content: RegExp; file: string }> = {
  'calibrate stations': STATIONS,
  'calibrate frame': STATIONS,
  setup: STATIONS,
  'calibrate rig': RIG,
  'simulate lighthouse': { ...RIG, file: 'rig.json' },
};

/** Such as "calibrate mount". */
export const nameOf = (command: Command): string =>
  command.parent?.parent ? `${nameOf(command.parent)} ${command.name()}` : command.name();

const texts = (values: unknown[]): string[] => values.flat().filter((value) => typeof value === 'string');

function inputsOf(command: Command): string[] {
  const names = command.options
    .filter((option) => !option.argChoices)
    .map((option) => option.attributeName())
    .filter((name) => !OUTPUT_OPTIONS.includes(name) && !WORD_OPTIONS.includes(name));
  return texts([...command.processedArgs, ...names.map((name) => command.getOptionValue(name))]);
}

/** The identity of the file that the command may replace with its successor. */
async function predecessorOf(command: Command): Promise<string | undefined> {
  const [kind, out] = [SUCCESSORS[nameOf(command)], command.getOptionValue('out')];
  if (!kind || typeof out !== 'string' || out === '-') return undefined;
  const path = kind.file ? join(out, kind.file) : out;
  const identity = identityOf(path);
  // A file that is too large to read is a recording.
  return identity && kind.content.test(await readFile(path, 'utf8').catch(() => '')) ? identity : undefined;
}

export async function guardFiles(command: Command): Promise<void> {
  const outputs = command.options
    .filter((option) => OUTPUT_OPTIONS.includes(option.attributeName()) && !/<folder>/.test(option.flags))
    .flatMap((option) => texts([command.getOptionValue(option.attributeName())]))
    .filter((path) => path !== '-');
  checkDistinct(outputs);
  const predecessor = await predecessorOf(command);
  const inputs = inputsOf(command).flatMap((path) => identityOf(path) ?? []);
  protectInputs(inputs.filter((identity) => identity !== predecessor));
  for (const path of outputs) await checkWritable(path);
}
