// The firmware's own program, with the simulator in place of the diodes, the timer and the DMA streams.
import { DeckProgram } from '../../../firmware/program/deck-program.js';
import { CLOCK_HZ, DECK_SLOTS, DIODE_COUNT, PULSE_SLOTS } from '../../../firmware/program/layout.js';
import type { Program } from '../../../firmware/program/program.js';
import { PulseProgram } from '../../../firmware/program/pulse-program.js';
import { InputError } from '../../errors.js';
import { coreRig, coreStations } from '../../model/core.js';
import type { RigDescription, StationDescription } from '../../model/tracking.js';
import { rigImu } from '../../simulate/imu/rig-imu.js';
import { type Scene, simulateDeck, simulateEdges } from '../../simulate/lighthouse/index.js';
import type { ImuChipName } from '../imu/chips.js';
import { setupRemarks } from '../protocol/remarks.js';
import { BareReceivers } from './bare-receivers.js';
import { SimulatedImu } from './simulated-imu.js';

/** How a virtual board is built and flashed. */
export interface VirtualBuild {
  /** As if flashed with this rig, which may differ from the scene's true one. */
  rig?: RigDescription;
  /** What receives version 2 light: a deck unless given. */
  frontEnd?: 'deck' | 'ts4231';
  /** The chip of an IMU. The scene's rig says where it truly sits. */
  imu?: ImuChipName;
}

/** A word that reaches one of the rings at this time. */
interface Arrival {
  time: number;
  ring: number;
  word: number;
}

/** Every pin idles high, as with a TS3633. */
const IDLE_LEVELS = 2 ** DIODE_COUNT - 1;
/** About what the interpreter takes to come back to the core. */
const WAKE_TICKS = CLOCK_HZ / 4000;

function* edgeArrivals(scene: Scene, seconds?: number): Generator<Arrival> {
  for (const { time, sensor, timestamp } of simulateEdges(scene, { seconds, clockHz: CLOCK_HZ }))
    yield { time, ring: sensor, word: timestamp };
}

function* byteArrivals(scene: Scene, seconds?: number): Generator<Arrival> {
  for (const { time, bytes } of simulateDeck(scene, { seconds }))
    for (const word of bytes) yield { time, ring: 0, word };
}

export class SimulatedBoard {
  readonly program: Program;
  private ticks = 0;
  private readonly arrivals: Iterator<Arrival, undefined>;
  private readonly imu?: SimulatedImu;
  private next?: Arrival;

  /** `stations` are as if flashed. The light ends after `seconds`. */
  constructor(scene: Scene, stations: readonly StationDescription[], seconds?: number, build: VirtualBuild = {}) {
    const { rig: flashedRig = scene.rig, frontEnd, imu } = build;
    if (scene.rig.sensors.length !== DIODE_COUNT)
      throw new InputError(`the board takes ${DIODE_COUNT} diodes. Give the virtual board a rig with that many.`);
    const rig = coreRig(flashedRig);
    const isVersion2 = scene.stations.some(({ version }) => version === 2);
    if (isVersion2 && frontEnd === 'ts4231') {
      const receivers = new BareReceivers(rig, coreStations(stations, DECK_SLOTS));
      this.program = receivers.program;
      this.program.status.pins = IDLE_LEVELS;
      this.arrivals = receivers.arrivals(scene, seconds);
    } else if (isVersion2) {
      this.program = new DeckProgram(rig, coreStations(stations, DECK_SLOTS));
      this.arrivals = byteArrivals(scene, seconds);
    } else {
      this.program = new PulseProgram(rig, coreStations(stations, PULSE_SLOTS));
      this.program.status.pins = IDLE_LEVELS;
      this.arrivals = edgeArrivals(scene, seconds);
    }
    this.next = this.arrivals.next().value;
    this.program.remarks.set(setupRemarks({ rig: flashedRig, imu }));
    this.imu = imu && new SimulatedImu(this.program.imu, imu, rigImu(scene));
    this.program.describe();
  }

  get seconds(): number {
    return this.ticks / CLOCK_HZ;
  }

  /** Lets time pass with the light coming in, and no poll. */
  wait(ticks: number): void {
    this.ticks += ticks;
    for (; this.next && this.next.time <= this.seconds; this.next = this.arrivals.next().value) {
      const ring = this.program.rings[this.next.ring];
      ring.words[ring.end] = this.next.word;
      ring.end = (ring.end + 1) % ring.words.length;
    }
  }

  /** Sleeps as long as the program asks and polls it. Returns what it writes to a console with room for `room` bytes. */
  step(room: number): Uint8Array {
    const { program } = this;
    this.wait(program.ticksToNextPoll(this.ticks | 0) + WAKE_TICKS);
    this.imu?.read(this.ticks);
    program.poll(this.ticks | 0);
    return program.outbox.lines.buffer.slice(0, program.outbox.handOut(room));
  }
}
