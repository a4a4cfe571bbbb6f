// Real recordings, made ready to be played into the chip and to be given to `track`.
import { readFileSync } from 'node:fs';
import { readRig } from '../../host/formats/rig-file.js';
import { readTable } from '../../host/formats/table.js';
import { STATION_HZ } from '../../shared/lighthouse/tick-clock.js';
import { dataPath } from '../support/needs.js';

const PULSE_FORM = { kind: 'a pulse file', columns: { timestamp: 'integer', sensor: 'integer', length: 'integer' } };
/** The files open with stale rows. */
const SKIPPED_ROWS = 200;

/** Four diodes of a still Vive headset that one of two stations hits in every sweep. */
export const HEADSET = {
  file: 'libsurvive-v1/vive_cal_hmd.csv',
  device: 'libsurvive-v1/vive_cal_hmd.json',
  channels: [0, 3, 6, 9],
};

/** Four channels of a recording as the rig and the pulses `{time, sensor, seconds}` of a four-diode board. */
export async function realPulses({ file, device, channels }, seconds) {
  const { sensors, channelMap } = await readRig(dataPath(device));
  const { timestamp, sensor, length } = (await readTable(dataPath(file), PULSE_FORM)).columns;
  const pulses = [];
  let time = 0;
  for (let row = SKIPPED_ROWS; row < timestamp.length && time < seconds; row++) {
    time += ((timestamp[row] - timestamp[row - 1]) | 0) / STATION_HZ;
    const diode = channels.indexOf(sensor[row]);
    if (diode >= 0 && time > 0) pulses.push({ time, sensor: diode, seconds: length[row] / STATION_HZ });
  }
  return { rig: { sensors: channels.map((channel) => sensors[channelMap.indexOf(channel)]) }, pulses };
}

const FRAME_BYTES = 12;
const TIMESTAMP_OFFSET = 9;
export const DECK_HZ = 24e6;

/** A deck capture from its first sync frame on, as frames `{time, bytes}` at the times that they carry. */
export function realDeckFrames(file, seconds) {
  const capture = readFileSync(dataPath(file));
  const sync = Buffer.alloc(FRAME_BYTES, 0xff);
  const frames = [];
  let [time, latest] = [0, 0];
  for (let at = capture.indexOf(sync); at + FRAME_BYTES <= capture.length && time < seconds; at += FRAME_BYTES) {
    const bytes = capture.subarray(at, at + FRAME_BYTES);
    if (!bytes.equals(sync)) {
      const ticks = bytes.readUIntLE(TIMESTAMP_OFFSET, 3);
      // Frames come slightly out of order, so the step is signed.
      time += (time === 0 ? ticks : ((ticks - latest) << 8) >> 8) / DECK_HZ;
      latest = ticks;
    }
    frames.push({ time, bytes });
  }
  return frames;
}
