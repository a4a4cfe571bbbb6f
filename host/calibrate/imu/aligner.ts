import { InputError } from '../../errors.js';
import { multiply, normalized, type Quaternion } from '../../math/quaternion.js';
import { scale, type Vector } from '../../math/vector.js';
import { type Alignment, DEFAULT_CUTOFF_HZ, type ImuMethod, type ImuSample, type ImuSetup } from '../../model/imu.js';
import { GlitchGate } from './filters/glitch-gate.js';
import { InertialTrack } from './inertial-track.js';
import { PathPair } from './path-pair.js';
import { type Obstacle, RotationFollower } from './rotation-follower.js';
import { checkSettings } from './settings.js';

const DEFAULT_MEMORY_SECONDS = 8;
/** How far one stream may run ahead of another: 8 s of an IMU at 1 kHz, and as long of a camera at 250 Hz. */
const IMU_SAMPLES_KEPT = 8192;
const OPTICAL_SAMPLES_KEPT = 2048;

/** `calibrateImu` finds the offsets, the lever arm and a good memory from a recording. Its result fits here as it is. */
export interface AlignerOptions extends Partial<ImuSetup> {
  method?: ImuMethod;
  /** The time constant of the forgetting. Shorter follows a wandering gyro better, longer averages a noisy camera. */
  memorySeconds?: number;
  /** The optical positions are in the frame of a moving camera, whose IMU comes through `addHead`. */
  headMounted?: boolean;
  /** The true rate over the one that the IMU's gyro reads. */
  gyroScale?: number;
}

/**
 * Keeps an IMU's world frame aligned with the optical one, sample by sample and in constant memory. Give each stream
 * in order of time. Samples that hold a NaN or come too late are dropouts.
 */
export class ImuAligner {
  private readonly setup: ImuSetup;
  private readonly gyroScale: number;
  private readonly imu = new InertialTrack(IMU_SAMPLES_KEPT);
  private readonly head?: InertialTrack;
  private readonly paths: PathPair;
  private readonly follower: RotationFollower;
  private readonly waiting: { t: number; position: Vector }[] = [];
  private readonly gate = new GlitchGate();

  constructor(options: AlignerOptions = {}) {
    checkSettings(options);
    const { timeOffset = 0, headTimeOffset = 0, leverArm = [0, 0, 0], cutoffHz = DEFAULT_CUTOFF_HZ } = options;
    this.setup = { timeOffset, headTimeOffset, leverArm, cutoffHz };
    this.gyroScale = options.gyroScale ?? 1;
    this.head = options.headMounted ? new InertialTrack(IMU_SAMPLES_KEPT) : undefined;
    this.paths = new PathPair(this.setup, this.imu, this.head);
    this.follower = new RotationFollower(options.method ?? 'wahba', options.memorySeconds ?? DEFAULT_MEMORY_SECONDS);
  }

  /** Nothing until the motion has determined it. Then it stays as it is whenever there is an `obstacle`. */
  get alignment(): Alignment | undefined {
    return this.follower.alignment;
  }

  /** Why the latest samples do not renew the alignment, if they do not. */
  get obstacle(): Obstacle | undefined {
    return this.follower.obstacle;
  }

  /** The corrected orientation at the latest IMU sample. */
  get opticalFromBody(): Quaternion | undefined {
    return (
      this.alignment && normalized(multiply(this.alignment.opticalFromImu, this.imu.orientationOf(this.imu.count - 1)))
    );
  }

  addImu(sample: ImuSample): void {
    this.imu.add(this.gyroScale === 1 ? sample : { ...sample, gyro: scale(sample.gyro, this.gyroScale) });
    this.catchUp();
  }

  addHead(sample: ImuSample): void {
    if (!this.head) throw new InputError('this aligner has a fixed camera. Make it with { headMounted: true }.');
    this.head.add(sample);
    this.catchUp();
  }

  addOptical({ t, position }: { t: number; position: Vector }): void {
    if (!this.gate.accepts(t, position)) return;
    if (this.waiting.push({ t, position: [...position] }) > OPTICAL_SAMPLES_KEPT) this.waiting.shift();
    this.catchUp();
  }

  /** Uses the optical samples that the IMUs have reached. */
  private catchUp(): void {
    const { waiting, paths, imu, head } = this;
    const { timeOffset, headTimeOffset } = this.setup;
    while (waiting.length > 0) {
      const { t, position } = waiting[0];
      if (t - timeOffset > imu.end || (head && t - headTimeOffset > head.end)) return;
      waiting.shift();
      if (paths.advance(t, position)) this.follower.add(t - timeOffset, paths.inertial.value, paths.optical.value);
    }
  }
}
