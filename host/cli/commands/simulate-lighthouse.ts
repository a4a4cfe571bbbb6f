import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import { writeFolder } from '../../formats/output.js';
import { poseStreamText } from '../../formats/pose-stream.js';
import { readRig, rigText } from '../../formats/rig-file.js';
import { stationsText } from '../../formats/stations-file.js';
import { deckBytes, makeScene, pulsesCsv, type SceneOptions, truePoses } from '../../simulate/lighthouse/index.js';
import { MOTION_NAMES } from '../../simulate/lighthouse/motion.js';
import { DEFAULT_NOISE } from '../../simulate/lighthouse/scene.js';
import { deliver, warn } from '../messages.js';
import {
  choiceOption,
  jsonOption,
  nonNegativeNumber,
  positiveInteger,
  positiveNumber,
  seedOption,
} from '../options.js';

interface Options extends Omit<SceneOptions, 'rig' | 'version'> {
  out: string;
  seconds: number;
  lighthouse: string;
  rig?: string;
  json?: boolean;
}

/** The files are built in memory. */
const LONGEST_SECONDS = 3600;
const PIECE_LENGTH = 1 << 20;

/** An hour on 32 diodes is more text than one string holds. */
function bytesOf(lines: Iterable<string>): Uint8Array {
  const pieces: Buffer[] = [];
  let text = '';
  for (const line of lines) {
    text += line;
    if (text.length < PIECE_LENGTH) continue;
    pieces.push(Buffer.from(text));
    text = '';
  }
  return Buffer.concat([...pieces, Buffer.from(text)]);
}

async function run({ out, seconds, lighthouse, rig, json, ...options }: Options): Promise<void> {
  if (seconds > LONGEST_SECONDS) throw new InputError(`${seconds} s is too long. Ask for at most ${LONGEST_SECONDS}.`);
  const version = lighthouse === '1' ? 1 : 2;
  const scene = makeScene({ ...options, version, rig: rig ? await readRig(rig, { warn }) : undefined });
  const light = version === 1 ? 'pulses.csv' : 'deck.bin';
  const files = {
    [light]: version === 1 ? bytesOf(pulsesCsv(scene, { seconds })) : deckBytes(scene, { seconds }),
    'truth.csv': poseStreamText(truePoses(scene, seconds)),
    'rig.json': rigText(scene.rig),
    'stations.yaml': stationsText(scene.stations),
  };
  await writeFolder(out, files);
  const next = `pharos track ${join(out, light)} --rig ${join(out, 'rig.json')} --stations ${join(out, 'stations.yaml')}`;
  const summary = { files: Object.keys(files), seconds, stations: scene.stations };
  await deliver({ json }, { summary, text: `Wrote ${summary.files.join(', ')} to ${out}. Try:\n  ${next}` });
}

export function define(command: Command): void {
  command
    .requiredOption('--out <folder>', 'write pulses.csv (or deck.bin), truth.csv, rig.json and stations.yaml here')
    .addOption(seedOption())
    .addOption(choiceOption('--motion <motion>', 'a walk is the one to calibrate from', MOTION_NAMES))
    .option('--seconds <n>', 'how long the light lasts', positiveNumber, 20)
    .addOption(choiceOption('--lighthouse <version>', "the stations' version", ['1', '2']))
    .option('--station-count <n>', 'up to 2 in version 1, and 16 in version 2', positiveInteger, 1)
    .addOption(choiceOption('--pair <modes>', 'the modes of two version 1 stations', ['BC', 'BA']))
    .option('--rig <rig>', 'a name or a file (default: vrduino in version 1, lighthouse-deck in version 2)')
    .option('--range <metres>', 'from a lone station to the rig (default: 1.3, or 2 for a walk)', positiveNumber)
    .option('--noise <radians>', 'the standard deviation of each angle', nonNegativeNumber, DEFAULT_NOISE)
    .option('--no-distortion', 'ideal stations, with a factory calibration of zeros')
    .addOption(jsonOption())
    .action(run);
}
