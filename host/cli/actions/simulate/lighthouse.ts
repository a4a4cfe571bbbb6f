import { join } from 'node:path';
import { InputError } from '../../../errors.js';
import { imuText } from '../../../formats/imu.js';
import { writeFolder } from '../../../formats/io/output.js';
import { poseStreamText } from '../../../formats/pose-stream.js';
import { readRig, rigText } from '../../../formats/rig-file.js';
import { stationsText } from '../../../formats/stations-file.js';
import { type RigImuOptions, simulateRigImu } from '../../../simulate/imu/rig-imu.js';
import {
  deckBytes,
  type Faults,
  linesCsv,
  makeScene,
  pulsesCsv,
  type SceneOptions,
  truePoses,
} from '../../../simulate/lighthouse/index.js';
import { deliver, warn } from '../../messages.js';

interface Options extends Omit<SceneOptions, 'rig' | 'version' | 'faults'>, Faults, RigImuOptions {
  imu?: boolean;
  out: string;
  seconds: number;
  lighthouse: string;
  frontEnd?: string;
  rig?: string;
  json?: boolean;
}

/** The files are built in memory. */
const LONGEST_SECONDS = 3600;
/** Receiver lines take a megabyte a second. */
const LONGEST_LINES_SECONDS = 120;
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

export async function run({ out, seconds, lighthouse, frontEnd, rig, json, ...options }: Options): Promise<void> {
  const version = lighthouse === '1' ? 1 : 2;
  const bare = version === 2 && frontEnd === 'ts4231';
  const longest = bare ? LONGEST_LINES_SECONDS : LONGEST_SECONDS;
  if (seconds > longest) throw new InputError(`${seconds} s is too long. Ask for at most ${longest}.`);
  const scene = makeScene({
    ...options,
    faults: options,
    version,
    rig: rig || bare ? await readRig(rig ?? 'vrduino', { warn }) : undefined,
  });
  const light = version === 1 ? 'pulses.csv' : bare ? 'lines.csv' : 'deck.bin';
  const csv = bare ? linesCsv : pulsesCsv;
  const withImu = Object.keys(options).some((name) => name.startsWith('imu'));
  const files = {
    [light]: version === 1 || bare ? bytesOf(csv(scene, { seconds })) : deckBytes(scene, { seconds }),
    'truth.csv': poseStreamText(truePoses(scene, seconds)),
    'rig.json': rigText(scene.rig),
    'stations.yaml': stationsText(scene.stations),
    ...(withImu && { 'imu.csv': imuText(simulateRigImu(scene, seconds, options)) }),
  };
  await writeFolder(out, files);
  const imuFlag = withImu ? ` --imu ${join(out, 'imu.csv')}` : '';
  const next = `pharos track ${join(out, light)} --rig ${join(out, 'rig.json')} --stations ${join(out, 'stations.yaml')}${imuFlag}`;
  const summary = { files: Object.keys(files), seconds, stations: scene.stations };
  await deliver({ json }, { summary, text: `Wrote ${summary.files.join(', ')} to ${out}. Try:\n  ${next}` });
}
