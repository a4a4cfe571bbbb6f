// Writes the words that firmware/native/setup.ts reads.
import { streamRegisters } from '../../../firmware/espruino/inputs/dma.js';
import { CHANNEL_STREAMS, DECK_STREAM, pinCode } from '../../../firmware/espruino/inputs/pins.js';
import { SETUP_CALIBRATED, SETUP_PLACED } from '../../../firmware/program/layout.js';
import { DMA_SxNDTR } from '../../../firmware/registers.js';
import type { SweepCalibration } from '../../../shared/lighthouse/calibration.js';
import type { Station } from '../../../shared/lighthouse/station.js';
import { poseOfTransform } from '../../math/pose.js';
import { coreRig, coreStations } from '../../model/core.js';
import { chipWords } from '../imu/chips.js';
import { setupRemarks } from '../protocol/remarks.js';
import type { Plan } from './plan.js';

const END_OF_STATIONS = -1;

const integers = (...values: number[]): Buffer => Buffer.from(Int32Array.from(values).buffer);
const floats = (...runs: ArrayLike<number>[]): Buffer =>
  Buffer.from(Float32Array.from(runs.flatMap((run) => Array.from(run))).buffer);

const planeNumbers = (c: SweepCalibration): number[] => [
  c.phase,
  c.tilt,
  c.curve,
  c.gibPhase,
  c.gibMag,
  c.ogeePhase,
  c.ogeeMag,
];

function stationWords(station: Station, key: number): Buffer[] {
  if (station.version === 0) return [];
  const flags = (station.calibrated ? SETUP_CALIBRATED : 0) | (station.placed ? SETUP_PLACED : 0);
  return [
    integers(key, flags, station.version, station.id),
    floats(
      planeNumbers(station.first),
      planeNumbers(station.second),
      station.up,
      poseOfTransform(station.worldFromStation),
    ),
  ];
}

export function setupWords(plan: Plan): Buffer {
  const { rig, stations, pins, channels } = plan;
  const { positions, normals, upright, rigFromImu, imuLag, gyroScale } = coreRig(rig);
  const diodes = positions.flatMap((position, diode) => {
    const stream = channels ? CHANNEL_STREAMS[channels[diode]] : DECK_STREAM;
    const pin = channels ? pinCode(pins[diode]) : 0;
    return [integers(streamRegisters(stream) + DMA_SxNDTR, pin), floats(position, normals[diode])];
  });
  return Buffer.concat([
    ...(plan.imu ? [integers(...chipWords(plan.imu))] : []),
    ...diodes,
    integers(Number(upright)),
    ...(plan.imu ? [floats(poseOfTransform(rigFromImu), [imuLag, gyroScale])] : []),
    ...coreStations(stations).known.flatMap(stationWords),
    integers(END_OF_STATIONS),
    setupRemarks(plan),
  ]);
}
