// What the library makes of the files and lines that a release left behind.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Duplex } from 'node:stream';

const digest = (value) => createHash('sha256').update(JSON.stringify(value)).digest('hex');
const posesAmong = (messages) =>
  messages.flatMap(({ pose }) => (pose ? [[pose.t, pose.pose, pose.rms, pose.hits, pose.flags]] : []));
const pulsesAmong = (messages) => messages.flatMap(({ pulses }) => pulses ?? []);

async function serialMessages({ readBoard }, path) {
  const text = readFileSync(path);
  const poseCount = text.toString().match(/ pose /g).length;
  const port = () => {
    const stream = new Duplex({ read() {}, write: (_chunk, _encoding, done) => done() });
    stream.push(text);
    return stream;
  };
  const messages = [];
  const board = readBoard({ port });
  let poses = 0;
  for await (const message of board) {
    messages.push(message);
    if (message.kind === 'pose' && ++poses === poseCount) break;
  }
  return { poses, digest: digest(posesAmong(messages)), damaged: board.losses.damagedLines };
}

async function recorded({ readMcap }, path) {
  const entries = [];
  for await (const batch of readMcap(path)) entries.push(...[batch].flat());
  const messages = entries.map((entry) => entry.message ?? entry);
  const [poses, pulses] = [posesAmong(messages), pulsesAmong(messages)];
  return { poses: poses.length, pulses: pulses.length, digest: digest([poses, pulses]) };
}

/** `values.json` in the folder is what this gave with the release's own library. */
export async function storedValues(library, folder) {
  return {
    rig: await library.readRig(`${folder}/rig.json`),
    stations: await library.readStations(`${folder}/room.yaml`),
    mount: await library.readMount(`${folder}/mount.json`),
    cameras: await library.readCameras(`${folder}/cameras.csv`),
    beacons: await library.readBeacons(`${folder}/beacons.csv`),
    serial: await serialMessages(library, `${folder}/serial.txt`),
    recording: await recorded(library, `${folder}/board.mcap`),
  };
}
