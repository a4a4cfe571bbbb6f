import { SweepCalibration } from '../lighthouse/calibration.js';
import { Station, StationTable } from '../lighthouse/station.js';
import { Bytes, Int } from '../math/numeric.js';
import { Rig } from '../pose/rig.js';
import { CALIBRATION_PLACES, COMMA, EQUALS, LineWriter, SPACE } from './line-writer.js';
import {
  WORD_CLOCK,
  WORD_DIODE,
  WORD_ENGINE,
  WORD_EPOCH,
  WORD_FIRST,
  WORD_FRAMES,
  WORD_ID,
  WORD_INPUT,
  WORD_KEY,
  WORD_KNOWN,
  WORD_MODE,
  WORD_MODEL,
  WORD_NATIVE,
  WORD_PLACE,
  WORD_SECOND,
  WORD_SETUP,
  WORD_UP,
} from './words.js';

/** Writes the stations that were flashed, and then the `setup` line. `input` is WORD_PULSES or WORD_DECK. */
export function writeSetup(
  out: LineWriter,
  rig: Rig,
  table: StationTable,
  input: Int,
  clockHz: Int,
  frames: Int,
  remarks: Bytes,
): void {
  let known: Int = 0;
  for (let key: Int = 0; key < table.known.length; key++)
    if (writeStation(out, WORD_KNOWN, key, table.known[key])) known++;
  out.begin(WORD_SETUP);
  out.word(SPACE, WORD_ENGINE);
  out.word(EQUALS, WORD_NATIVE);
  out.word(SPACE, WORD_INPUT);
  out.word(EQUALS, input);
  out.count(WORD_CLOCK, clockHz);
  out.count(WORD_KNOWN, known);
  for (let i: Int = 0; i < rig.positions.length; i++) {
    out.word(SPACE, WORD_DIODE);
    out.decimals(EQUALS, COMMA, rig.positions[i]);
    out.decimals(COMMA, COMMA, rig.normals[i]);
  }
  out.count(WORD_FRAMES, frames);
  for (let at: Int = 0; remarks[at] > 0; at++) out.put(remarks[at]);
  out.end();
}

/** Writes a line of `kind`, unless the entry is empty. Says whether it did. */
export function writeStation(out: LineWriter, kind: Int, index: Int, station: Station): boolean {
  if (station.version === 0) return false;
  out.begin(kind);
  out.unsigned(SPACE, index);
  out.count(WORD_MODEL, station.version);
  out.count(WORD_EPOCH, station.epoch);
  if (station.key >= 0) out.count(WORD_KEY, station.key);
  if (station.id !== 0) {
    out.word(SPACE, WORD_ID);
    out.put(EQUALS);
    out.digits(station.id, 16, 8);
  }
  if (station.mode >= 0) out.count(WORD_MODE, station.mode);
  if (station.calibrated) {
    writePlane(out, WORD_FIRST, station.first);
    writePlane(out, WORD_SECOND, station.second);
    out.word(SPACE, WORD_UP);
    out.decimals(EQUALS, COMMA, station.up);
  }
  if (station.placed) {
    out.word(SPACE, WORD_PLACE);
    out.decimals(EQUALS, COMMA, station.worldFromStation.position);
    out.decimals(COMMA, COMMA, station.worldFromStation.quaternion);
  }
  out.end();
  return true;
}

function writePlane(out: LineWriter, key: Int, plane: SweepCalibration): void {
  out.word(SPACE, key);
  out.decimal(EQUALS, plane.phase, CALIBRATION_PLACES);
  out.decimal(COMMA, plane.tilt, CALIBRATION_PLACES);
  out.decimal(COMMA, plane.curve, CALIBRATION_PLACES);
  out.decimal(COMMA, plane.gibPhase, CALIBRATION_PLACES);
  out.decimal(COMMA, plane.gibMag, CALIBRATION_PLACES);
  out.decimal(COMMA, plane.ogeePhase, CALIBRATION_PLACES);
  out.decimal(COMMA, plane.ogeeMag, CALIBRATION_PLACES);
}
