import { Station, StationTable } from '../../lighthouse/station.js';
import { abs, Int, max, Real, real, sqrt } from '../../math/numeric.js';
import { Rig } from '../../pose/rig.js';
import { DIODE_ERROR } from '../../pose/search.js';
import { ErrorBudget, stationError } from '../error-budget.js';
import { LEVEL_ERROR, RANGE_ERROR, ROUGH_MISFIT } from '../tuning.js';
import { Coverage, FRESH, PlaneRecord } from './coverage.js';
import { ShownErrors } from './shown-errors.js';
import { SweepSource } from './sweep-source.js';

/** Seconds for which an IMU keeps what a plane told. */
const AIDED_MEMORY: Real = 0.25;
/** While the same diodes see the same planes, the budget is drawn up anew after this many seconds. */
const RENEW_AFTER: Real = 0.1;

/** The error budget of the planes that the pose rests on. Where their records show more error than is usual, that counts. */
export class LastingErrors {
  readonly budget: ErrorBudget = new ErrorBudget();
  private readonly light: SweepSource;
  private readonly rig: Rig;
  private readonly stations: StationTable;
  private age: Real = 0;
  private view: Int = 0;

  constructor(light: SweepSource, rig: Rig, stations: StationTable) {
    this.light = light;
    this.rig = rig;
    this.stations = stations;
  }

  pass(seconds: Real): void {
    this.age += seconds;
  }

  /** The budget's, and that of a range which the rig's apparent size has put in doubt. */
  positionVariance(): Real {
    const shown: ShownErrors = this.light.shown;
    const alone: boolean = this.light.coverage.sinceStereo >= FRESH;
    const error: Real = max(alone ? abs(shown.scale) * this.light.range() : 0, shown.rangeError);
    return this.budget.positionVariance + error * error;
  }

  /** Whether the hits, or the stations' planes, lie much further from the pose than their usual errors allow. */
  fitsBadly(): boolean {
    return this.diodeVariance() > ROUGH_MISFIT * ROUGH_MISFIT || this.light.offsets.isAstray();
  }

  /** After each sweep that was used. In the dark, the last budget stands. */
  renew(aided: boolean): void {
    const coverage: Coverage = this.light.coverage;
    const range: Real = this.light.range();
    const memory: Real = aided ? AIDED_MEMORY : FRESH;
    let view: Int = 0;
    for (let plane: Int = 0; plane < coverage.planes.length; plane++)
      view = (view * 33 + (coverage.planes[plane].age < memory ? coverage.planes[plane].diodes : 0)) | 0;
    if (view === this.view && this.age < RENEW_AFTER) return;
    this.view = view;
    this.age = 0;

    // A misfit is the difference of two errors, and noisy itself.
    const diode: Real = max(this.diodeVariance() * 0.25, DIODE_ERROR * DIODE_ERROR);
    // Head-on, a flat rig's width changes with the square of its tilt. An IMU knows the tilt by gravity.
    const turn: Real = aided ? LEVEL_ERROR * LEVEL_ERROR : sqrt(diode / this.rig.squaredRadius());
    this.budget.begin(range * range * RANGE_ERROR * RANGE_ERROR, turn);
    for (let plane: Int = 0; plane < coverage.planes.length; plane++) {
      const record: PlaneRecord = coverage.planes[plane];
      if (record.age >= memory) continue;
      const station: Station = this.stations.slots[plane >> 1];
      const hit: Real = diode / (record.range * record.range);
      this.budget.add(record.rows[0], stationError(station) + this.light.offsets.variance() + hit / real(record.count));
      for (let i: Int = 1; i < record.count; i++) this.budget.add(record.rows[i], hit);
    }
    this.budget.solve();
  }

  private diodeVariance(): Real {
    return max(this.light.coverage.misfit, this.light.shown.diodeVariance);
  }
}
