import { selfTest } from '../../board/self-test/self-test.js';
import { diagnoseBoard } from '../../doctor/board-doctor.js';
import { diagnoseRecording } from '../../doctor/recording-doctor.js';
import { diagnosisText } from '../../doctor/text.js';
import { InputError, NoAnswerError } from '../../errors.js';
import type { Diagnosis } from '../../model/diagnosis.js';
import type { RecordingOptions } from '../../track/recording.js';
import { deliver, progress, warn } from '../messages.js';
import { type PortFlags, untilInterrupted } from '../port-options.js';

interface Options extends RecordingOptions, PortFlags {
  json?: boolean;
  selfTest?: boolean;
  testPin?: string;
}

/** The options that each way of running the doctor takes, beside --json. */
const FLAGS = {
  'a file': ['rig', 'stations', 'clock', 'device', 'lighthouse', 'imu'],
  'a live board': ['rig', 'stations', 'port', 'baud', 'seconds'],
  '--self-test': ['port', 'baud', 'selfTest', 'testPin'],
};

function checkFlags(use: keyof typeof FLAGS, options: Options): void {
  const misplaced = Object.keys(options).find((flag) => flag !== 'json' && !FLAGS[use].includes(flag));
  const dashed = misplaced?.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  if (dashed) throw new InputError(`--${dashed} does not go with ${use}. Leave it out.`);
}

async function runSelfTest(options: Options): Promise<void> {
  checkFlags('--self-test', options);
  if (options.port === 'sim')
    throw new InputError('the virtual board has no pins to test. Give the port of a board, or leave out --self-test.');
  const checks = await selfTest(options);
  const text = checks
    .map(({ name, passed, detail }) => `${passed ? 'ok    ' : 'FAILED'} ${name}: ${detail}`)
    .join('\n');
  await deliver(options, { summary: { checks }, text });
  const failed = checks.find(({ passed }) => !passed);
  if (failed) throw new NoAnswerError(`the self-test failed at ${failed.name}: ${failed.detail}`);
}

function diagnose(file: string | undefined, options: Options): Promise<Diagnosis> {
  checkFlags(file === undefined ? 'a live board' : 'a file', options);
  if (file !== undefined) return diagnoseRecording(file, { ...options, warn });
  progress('Listening to the board...');
  return diagnoseBoard({ ...options, warn, signal: untilInterrupted() });
}

export async function run(file: string | undefined, options: Options): Promise<void> {
  if (options.selfTest && file === undefined) return runSelfTest(options);
  const diagnosis = await diagnose(file, options);
  await deliver(options, { summary: diagnosis, text: diagnosisText(diagnosis) });
}
