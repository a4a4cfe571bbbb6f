import type { Command } from 'commander';
import { diagnoseBoard } from '../../doctor/board-doctor.js';
import { diagnoseRecording } from '../../doctor/recording-doctor.js';
import { diagnosisText } from '../../doctor/text.js';
import type { Diagnosis } from '../../doctor/types.js';
import { InputError } from '../../errors.js';
import type { RecordingOptions } from '../../track/recording.js';
import { deliver, progress, warn } from '../messages.js';
import { jsonOption, positiveNumber } from '../options.js';
import { baudOption, type PortFlags, portOption, untilInterrupted } from '../port-options.js';
import { addRecordingOptions } from '../recording-options.js';

interface Options extends RecordingOptions, PortFlags {
  json?: boolean;
}

const BOARD_FLAGS = ['port', 'baud', 'seconds'] as const;
const FILE_FLAGS = ['clock', 'device', 'lighthouse'] as const;

function diagnose(file: string | undefined, options: Options): Promise<Diagnosis> {
  const misplaced = (file === undefined ? FILE_FLAGS : BOARD_FLAGS).find((flag) => options[flag] !== undefined);
  if (misplaced)
    throw new InputError(`--${misplaced} is for ${file === undefined ? 'a file' : 'a live board'}. Leave it out.`);
  if (file !== undefined) return diagnoseRecording(file, { ...options, warn });
  progress('Listening to the board...');
  return diagnoseBoard({ ...options, warn, signal: untilInterrupted() });
}

async function run(file: string | undefined, options: Options): Promise<void> {
  const diagnosis = await diagnose(file, options);
  await deliver(options, { summary: diagnosis, text: diagnosisText(diagnosis) });
}

export function define(command: Command): void {
  addRecordingOptions(command)
    .argument('[file]', 'any recording that track reads; left out, the board is examined live')
    .addOption(portOption())
    .addOption(baudOption())
    .option('--seconds <n>', 'how long to listen to a board (default: 4, or until calibration arrives)', positiveNumber)
    .addOption(jsonOption())
    .action(run);
}
