// The payload of an OOTX frame.
import { Bytes, Int, Real, real } from '../math/numeric.js';
import { SweepCalibration } from './calibration.js';
import { LightCounters, SLOT_BAD_FRAMES, SLOT_GOOD_FRAMES } from './light-counters.js';
import { OOTX_BAD_FRAME, OOTX_FRAME, OOTX_ID, OotxReader, readInt32, VERSION_2_BYTES } from './ootx.js';
import { findStation, Station, StationTable } from './station.js';

// Byte offsets. Each calibration field is two half-precision numbers, one for each plane.
const ID: Int = 2;
const PHASE: Int = 6;
const TILT: Int = 10;
const CURVE: Int = 16;
const UP: Int = 20;
const GIB_PHASE: Int = 23;
const GIB_MAG: Int = 27;
const MODE: Int = 31;
const OGEE_PHASE: Int = 33;
const OGEE_MAG: Int = 37;

/** IEEE 754 binary16. The codes for infinity and NaN, which no station sends, read as zero. */
function readHalf(from: Bytes, at: Int): Real {
  const bits: Int = readInt32(from, at);
  const exponent: Int = (bits >> 10) & 31;
  if (exponent === 31) return 0;
  const mantissa: Int = exponent === 0 ? (bits & 1023) << 1 : (bits & 1023) | 1024;
  const size: Real = (real(mantissa) * real(1 << exponent)) / real(1 << 25);
  return (bits & 0x8000) === 0 ? size : -size;
}

function readPlane(plane: SweepCalibration, reader: OotxReader, shift: Int): void {
  const payload: Bytes = reader.payload;
  plane.phase = readHalf(payload, PHASE + shift);
  plane.tilt = readHalf(payload, TILT + shift);
  plane.curve = readHalf(payload, CURVE + shift);
  plane.gibPhase = readHalf(payload, GIB_PHASE + shift);
  plane.gibMag = readHalf(payload, GIB_MAG + shift);
  if (reader.length < VERSION_2_BYTES) return;
  plane.ogeePhase = readHalf(payload, OGEE_PHASE + shift);
  plane.ogeeMag = readHalf(payload, OGEE_MAG + shift);
}

export function broadcastId(reader: OotxReader): Int {
  return readInt32(reader.payload, ID);
}

/** Tells the table what the reader's `event` brought. An id needs no CRC if the stations file has all its 32 bits. */
export function applyBroadcast(
  table: StationTable,
  counters: LightCounters,
  slot: Int,
  reader: OotxReader,
  event: Int,
): void {
  const id: Int = broadcastId(reader);
  if (event === OOTX_BAD_FRAME) counters.addToSlot(slot, SLOT_BAD_FRAMES, 1);
  if (event === OOTX_FRAME || (event === OOTX_ID && findStation(table.known, id) >= 0)) table.identify(slot, id);
  if (event !== OOTX_FRAME) return;
  counters.addToSlot(slot, SLOT_GOOD_FRAMES, 1);
  const station: Station = table.slots[slot];
  readPlane(station.first, reader, 0);
  readPlane(station.second, reader, 2);
  for (let i: Int = 0; i < 3; i++) station.up[i] = real((readInt32(reader.payload, UP + i) << 24) >> 24);
  station.mode = reader.payload[MODE];
  station.calibrated = true;
}
