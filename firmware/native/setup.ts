// Reads the words that host/board/flash/setup-words.ts writes. AssemblyScript only.
import { SweepCalibration } from '../../shared/lighthouse/calibration.js';
import { Station, StationTable } from '../../shared/lighthouse/station.js';
import { Bytes, Int, Ints, ints, Reals } from '../../shared/math/numeric.js';
import { copy } from '../../shared/math/vector.js';
import { Rig } from '../../shared/pose/rig.js';
import { WITH_IMU } from '../../shared/track/imu/present.js';
import { DIODE_COUNT, SETUP_CALIBRATED, SETUP_PLACED } from '../program/layout.js';

/** What was flashed beside the core. It is copied, because Storage may move the file. */
export class Setup {
  /** By ring: the address of its stream's NDTR. */
  readonly countRegisters: Ints = ints(DIODE_COUNT);
  /** By diode: 16 times its pin's port, plus the pin's number. */
  readonly pins: Ints = ints(DIODE_COUNT);
  readonly rig: Rig = new Rig(DIODE_COUNT);
  readonly table: StationTable;
  private at: usize;

  constructor(slotCount: Int, keyCount: Int) {
    this.table = new StationTable(slotCount, keyCount);
  }

  read(address: usize, remarks: Bytes): void {
    this.at = address;
    for (let diode: Int = 0; diode < DIODE_COUNT; diode++) {
      this.countRegisters[diode] = this.word();
      this.pins[diode] = this.word();
      copy(this.rig.positions[diode], this.numbers(3));
      copy(this.rig.normals[diode], this.numbers(3));
    }
    this.rig.upright = this.word() !== 0;
    if (WITH_IMU) {
      this.rig.rigFromImu.setPose(this.numbers(7));
      this.rig.imuLag = this.numbers(1)[0];
      this.rig.gyroScale = this.numbers(1)[0];
    }
    for (let key: Int = this.word(); key >= 0; key = this.word()) this.readStation(this.table.known[key]);
    for (let i: Int = 0; load<i8>(this.at + i) > 0; i++) remarks[i] = load<i8>(this.at + i);
  }

  private readStation(station: Station): void {
    const flags: Int = this.word();
    station.calibrated = (flags & SETUP_CALIBRATED) !== 0;
    station.placed = (flags & SETUP_PLACED) !== 0;
    station.version = this.word();
    station.id = this.word();
    // The numbers lie as the fields of a SweepCalibration do.
    station.first.copyFrom(changetype<SweepCalibration>(this.numbers(7)));
    station.second.copyFrom(changetype<SweepCalibration>(this.numbers(7)));
    copy(station.up, this.numbers(3));
    station.worldFromStation.setPose(this.numbers(7));
  }

  private word(): Int {
    return changetype<Ints>(this.numbers(1))[0];
  }

  /** The next `count` words, as an array whose length must not be read. */
  private numbers(count: Int): Reals {
    this.at += count * 4;
    return changetype<Reals>(this.at - count * 4);
  }
}
