// Reads what firmware/program/imu/imu-lines.ts writes.
import { SATURATED_COUNT } from '../../../firmware/program/imu/chip-layout.js';
import { MICRO_G, MICRODEGREE } from '../../../firmware/program/imu/imu-feed.js';
import { LINE_NUMBERS } from '../../../firmware/program/imu/imu-lines.js';
import type { BoardMessage, RawImuSample } from '../../model/board-messages.js';
import type { ImuStatus } from '../../model/imu.js';
import { decimal, ensure, unsigned } from '../protocol/fields.js';

const SAMPLE_BYTES = LINE_NUMBERS * 2;

export function parseImuSamples([t, number, rateStep, forceStep, hex = '']: string[]): BoardMessage {
  const bytes = Buffer.from(hex, 'hex');
  ensure(bytes.length > 0 && bytes.length * 2 === hex.length && bytes.length % SAMPLE_BYTES === 0);
  const steps = [unsigned(rateStep) * MICRODEGREE, unsigned(forceStep) * MICRO_G];
  const samples = Array.from({ length: bytes.length / SAMPLE_BYTES }, (_, index) => {
    const at = index * SAMPLE_BYTES;
    const counts = [1, 2, 3, 4, 5, 6].map((i) => bytes.readInt16BE(at + 2 * i));
    const values = counts.map((count, i) => count * steps[i < 3 ? 0 : 1]);
    const saturated = Number(counts.some((count) => Math.abs(count) >= SATURATED_COUNT));
    return [decimal(t) + bytes.readUInt16BE(at) / 1e6].concat(values, saturated) as RawImuSample;
  });
  return { kind: 'imu', t: samples[samples.length - 1][0], number: unsigned(number), samples };
}

export function parseImuStatus([id, millihertz, starts, fault, fusedSweeps, counts = '']: string[]): ImuStatus {
  return {
    id: unsigned(id),
    hertz: unsigned(millihertz) / 1000,
    starts: unsigned(starts),
    fault: unsigned(fault),
    fusedSweeps: unsigned(fusedSweeps),
    counts: counts
      .replace('counts=', '')
      .split(',')
      .map((count) => unsigned(count)),
  };
}
