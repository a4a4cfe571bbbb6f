// No command overwrites one of its inputs. This is checked here for all of them, before any work.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Command } from 'commander';
import { identityOf, protectInputs } from '../formats/io/draft.js';
import { checkDistinct, checkWritable } from '../formats/io/output.js';
import { noteInputs } from './report-origin.js';

const OUTPUT_OPTIONS = ['out', 'report', 'rosbag', 'rigOut'];
/** Options whose text is not a path. Any other that names an existing file is taken for an input. */
const WORD_OPTIONS = ['name', 'device'];

/** An output that is a stations or rig file: its option, its name if that is a folder, and the mark of its kind. */
interface Successor {
  option: string;
  file?: string;
  content: RegExp;
}

const STATIONS = { option: 'out', content: /lighthouse_system_configuration/ };
const RIG = { option: 'out', content: /"sensors"\s*:/ };
/** These may replace an input of the very same kind, though not one in another tool's format. */
const SUCCESSORS: Record<string, Successor[]> = {
  'calibrate stations': [STATIONS],
  'calibrate frame': [STATIONS, { ...RIG, option: 'rigOut' }],
  'calibrate rig': [RIG],
  'calibrate body': [RIG],
  setup: [{ ...RIG, file: 'rig.json' }],
  'simulate lighthouse': [{ ...RIG, file: 'rig.json' }],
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
async function predecessorOf(command: Command, { option, file, content }: Successor): Promise<string | undefined> {
  const out = command.getOptionValue(option);
  if (typeof out !== 'string' || out === '-') return undefined;
  const path = file ? join(out, file) : out;
  const identity = identityOf(path);
  // A file that is too large to read is a recording.
  return identity && content.test(await readFile(path, 'utf8').catch(() => '')) ? identity : undefined;
}

export async function guardFiles(command: Command): Promise<void> {
  const outputs = command.options
    .filter((option) => OUTPUT_OPTIONS.includes(option.attributeName()) && !/<folder>/.test(option.flags))
    .flatMap((option) => texts([command.getOptionValue(option.attributeName())]))
    .filter((path) => path !== '-');
  checkDistinct(outputs);
  const successors = SUCCESSORS[nameOf(command)] ?? [];
  const predecessors = await Promise.all(successors.map((successor) => predecessorOf(command, successor)));
  noteInputs(inputsOf(command));
  const inputs = inputsOf(command).flatMap((path) => identityOf(path) ?? []);
  protectInputs(inputs.filter((identity) => !predecessors.includes(identity)));
  for (const path of outputs) await checkWritable(path);
}
