// The frame in which a station broadcasts its id and factory calibration, one bit a flash or a turn.
import type { PlaneCalibration, StationDescription } from '../../model/tracking.js';

type Broadcast = Required<Pick<StationDescription, 'id' | 'version' | 'calibration' | 'up'>> & { mode: number };

const PREAMBLE_ZEROS = 17;
/** Light starts this many bits before a preamble, so that a decoder has locked on by then. */
const LEAD_IN_BITS = 20;
const SMALLEST_EXPONENT = -14;

const halfExponent = (value: number): number => Math.max(Math.floor(Math.log2(Math.abs(value))), SMALLEST_EXPONENT);

/** The nearest number that 16-bit floating point, and so a broadcast, can carry. */
export function roundToHalf(value: number): number {
  const step = 2 ** (halfExponent(value) - 10);
  return Math.round(value / step) * step;
}

function halfBits(value: number): number {
  const exponent = halfExponent(value);
  const magnitude = ((exponent - SMALLEST_EXPONENT) << 10) + Math.round(Math.abs(value) / 2 ** (exponent - 10));
  return value < 0 ? magnitude | 0x8000 : magnitude;
}

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

function payloadOf({ id, version, calibration, up, mode }: Broadcast): Uint8Array {
  const view = new DataView(new ArrayBuffer(version === 1 ? 33 : 43));
  view.setUint16(0, version === 1 ? (436 << 6) | 6 : (34 << 6) | 8, true);
  view.setUint32(2, Number.parseInt(id, 16), true);
  view.setUint8(15, version === 1 ? 9 : 15);
  for (const [axis, value] of up.entries()) view.setInt8(20 + axis, value);
  view.setUint8(31, mode);
  const offsets = { phase: 6, tilt: 10, curve: 16, gibPhase: 23, gibMag: 27, ogeePhase: 33, ogeeMag: 37 };
  for (const [field, offset] of Object.entries(offsets) as [keyof PlaneCalibration, number][]) {
    if (offset >= view.byteLength) continue;
    for (const axis of [0, 1]) view.setUint16(offset + 2 * axis, halfBits(calibration[axis][field]), true);
  }
  return new Uint8Array(view.buffer);
}

/** The bit that the station sends with its flash or turn number `count`. */
export function ootxBits(station: Broadcast): (count: number) => number {
  const payload = payloadOf(station);
  const frame = new DataView(new ArrayBuffer(2 + payload.length + (payload.length % 2) + 4));
  frame.setUint16(0, payload.length, true);
  new Uint8Array(frame.buffer).set(payload, 2);
  frame.setUint32(frame.byteLength - 4, crc32(payload), true);
  const bits: number[] = [...new Array(PREAMBLE_ZEROS).fill(0), 1];
  for (let at = 0; at < frame.byteLength; at += 2) {
    for (let bit = 15; bit >= 0; bit--) bits.push((frame.getUint16(at) >> bit) & 1);
    bits.push(1);
  }
  return (count) => bits[(count + bits.length - LEAD_IN_BITS) % bits.length];
}
