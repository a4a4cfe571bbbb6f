// From the times at which angles were logged to the times at which the light fell.
import { InputError } from '../../errors.js';
import type { ReadOptions } from '../io/warnings.js';
import { type Burst, CYCLE_SECONDS, isPair, meanAngle, versionByRate, withoutRepeats } from './angle-bursts.js';
import { RotorPhases, secondsIntoTurn } from './rotor-phases.js';
import { type Hit, lastTime, type SweepWriter } from './sweep-writer.js';

/** The bursts in hand span this long: three beats of the closest two channels, for RotorPhases. */
const WINDOW_SECONDS = 30;
/** Those within this of either end serve only to time the rest. */
const MARGIN_SECONDS = 5;
/** Bounds the memory for a file whose time stands still. 16 stations give 52,000 bursts a window. */
const MOST_BURSTS = 100_000;

interface TimedSweep {
  key: number;
  axis: number;
  hits: Hit[];
  time: number;
}

/** Version 1 is logged at the flash that ends the second sweep's cycle. */
const versionOneTime = (logged: number, axis: number, angle: number): number =>
  logged + (axis - 1.5 + angle / Math.PI) * CYCLE_SECONDS;

export class AngleTimes {
  private bursts: Burst[] = [];
  private readonly done = new WeakSet<Burst>();
  /** Timed, but later than a sweep that the next window may bring. */
  private waiting: TimedSweep[] = [];
  private readonly rotors = new RotorPhases();
  private checked = false;

  constructor(
    private readonly name: string,
    private readonly writer: SweepWriter,
    private version: 1 | 2 | undefined,
    private readonly options: ReadOptions,
  ) {}

  /** The burst may still gain rows. */
  add(burst: Burst): void {
    const [oldest] = this.bursts;
    if (oldest && (burst.time - oldest.time > WINDOW_SECONDS || this.bursts.length >= MOST_BURSTS)) {
      const crowded = this.bursts.length >= MOST_BURSTS;
      const until = crowded ? Number.POSITIVE_INFINITY : burst.time - MARGIN_SECONDS;
      this.release(until);
      this.bursts = this.bursts.filter(({ time }) => time > until - MARGIN_SECONDS);
    }
    this.bursts.push(burst);
  }

  finish(): void {
    if (this.bursts.length > 0) this.release(Number.POSITIVE_INFINITY);
  }

  private release(until: number): void {
    const bursts = withoutRepeats(this.bursts);
    const version = this.settleVersion(bursts);
    // Where the two sweeps do not come together, each row has its own time already.
    const logged = bursts.filter(isPair).length * 2 > bursts.length;
    if (logged && version === 2) this.rotors.fit(bursts.filter(isPair));
    for (const burst of bursts) {
      if (burst.time > until || this.done.has(burst)) continue;
      this.done.add(burst);
      // A Crazyflie holds a first sweep back until the second. If none comes, it is logged with any later frame.
      if (logged && version === 1 && burst.sweeps[1].length === 0) continue;
      const sweeps = logged ? this.retimed(burst, version) : burst.sweeps;
      this.waiting.push(...sweeps.map((hits, axis) => ({ key: burst.key, axis, hits, time: lastTime(hits) })));
    }
    const sweeps = this.waiting.filter(({ hits }) => hits.length > 0).sort((a, b) => a.time - b.time);
    const isDue = ({ time }: TimedSweep): boolean => time < until - MARGIN_SECONDS / 2;
    for (const { key, axis, hits } of sweeps.filter(isDue)) this.writer.write(key, version, axis, hits);
    this.waiting = sweeps.filter((sweep) => !isDue(sweep));
  }

  private retimed(burst: Burst, version: 1 | 2): Hit[][] {
    const { key, time, sweeps } = burst;
    const turnStart = version === 2 ? this.rotors.turnStart(key, time, sweeps[1].length ? meanAngle(sweeps[1]) : 0) : 0;
    const timeOf = (axis: number, angle: number): number =>
      version === 1 ? versionOneTime(time, axis, angle) : turnStart + secondsIntoTurn(key, axis, angle);
    return sweeps.map((hits, axis) => hits.map((hit) => ({ ...hit, time: timeOf(axis, hit.angle) })));
  }

  private settleVersion(bursts: Burst[]): 1 | 2 {
    const shown = this.checked ? undefined : versionByRate(bursts);
    this.checked = true;
    this.version ??= shown;
    if (!this.version) {
      const remedy = 'Give a stations file with --stations, or the version with --lighthouse 1 or 2';
      throw new InputError(`the times in ${this.name} do not show which version its stations are. ${remedy}.`);
    }
    if (shown && shown !== this.version) {
      const text = `${this.name} has the rate of version ${shown} stations, but is read as version ${this.version}`;
      this.options.warn?.(`${text}. Check --lighthouse, and systemType in the stations file.`);
    }
    return this.version;
  }
}
