// Pharos on an emulated Pico, from power-up: flashed, wired to its front ends, and listened to.
import { planFirmware } from '../../host/board/flash/plan.js';
import { buildFirmware } from '../../host/board/flash/script.js';
import { Conversation } from '../../host/board/link/conversation.js';
import { LineParser } from '../../host/board/protocol/parser.js';
import { positionOf } from '../../host/math/pose.js';
import { distance } from '../../host/math/vector.js';
import { simulateDeck, simulateEdges } from '../../host/simulate/lighthouse/index.js';
import { HERTZ } from './chip/clock.js';
import { Deck } from './parts/deck.js';
import { Comparator, shine } from './parts/light.js';
import { wireImu } from './parts/lsm6ds3.js';
import { Ts4231 } from './parts/ts4231.js';
import { Pico } from './pico.js';
import { DECK_HZ } from './real-light.js';

const flashed = new Map();

/** A Pico's Storage after the upload of `pharos flash --out` with these options, and any `earlier` input. */
export function storageWith(firmware, earlier = '') {
  const script = earlier + buildFirmware(firmware).script;
  if (!flashed.has(script)) {
    const pico = new Pico().startUp().send(`echo(0);\n${script}`);
    flashed.set(script, pico.storage);
    pico.close();
  }
  return flashed.get(script);
}

function wireDiodes(pico, { frontEnd, polarity, pins, dataPins }) {
  return pins.map((pin, diode) =>
    frontEnd === 'ts4231'
      ? new Ts4231(pico.wire(pin), pico.wire(dataPins[diode]))
      : new Comparator(pico.wire(pin), polarity === 'high' ? 1 : 0),
  );
}

export class Trial extends Pico {
  parser = new LineParser();
  /** All that the board has said. Each has the time at which it `arrived`, and a pose has the `instant` it describes. */
  messages = [];

  /** `firmware` has the options of `flash`, and `imu` those of its chip. Takes the options of `Pico` too. */
  constructor({ firmware = {}, storage = storageWith(firmware), imu, ...options } = {}) {
    super({ storage, ...options });
    this.plan = planFirmware(firmware);
    this.frontEnds = wireDiodes(this, this.plan);
    if (this.plan.frontEnd === 'deck') this.deck = new Deck(this.clock, { rx: this.wire('A2'), tx: this.wire('A3') });
    if (this.plan.imu) this.imu = wireImu(this, imu);
  }

  /** Plays edges, or frames on the deck, from now on. */
  play(light) {
    this.lightStart = Math.ceil(this.clock.now) / HERTZ;
    this.light = this.deck ? this.deck.play(light) : shine(this.clock, this.frontEnds, light);
    return this;
  }

  /** From the board's next offer on, as `pharos` does. */
  askForFrames() {
    const conversation = new Conversation(this.usb, {});
    this.parser.onFramesOffered = (reportsLeft) => conversation.onFramesOffered(reportsLeft);
    return this;
  }

  /** Plays a simulated scene, for ever. */
  simulate(scene) {
    this.scene = scene;
    return this.play(this.deck ? simulateDeck(scene) : simulateEdges(scene));
  }

  receive(bytes) {
    super.receive(bytes);
    for (const message of this.parser.push(bytes)) {
      if (message.kind === 'setup') this.deckOrigin = undefined;
      const instant = message.kind === 'pose' ? this.seconds - this.ageOf(message.pose.t) : undefined;
      this.messages.push({ ...message, arrived: this.seconds, instant });
    }
  }

  /** How long ago the clock of the poses read `t`. That clock is the deck's, TIM2, or else Espruino's, which is unknown. */
  ageOf(t) {
    if (this.deck) {
      // The deck's clock wraps in 0.7 s. The first pose of a run is fresh, and tells how often it had done so.
      const wrap = 2 ** 24 / DECK_HZ;
      this.deckOrigin ??= wrap * Math.round((this.seconds - this.lightStart - t) / wrap);
      return this.seconds - this.lightStart - t - this.deckOrigin;
    }
    return this.plan.channels ? ((this.chip.peripherals.tim2.count() - t * HERTZ) | 0) / HERTZ : 0;
  }

  said(kind, since = 0) {
    return this.messages.filter((message) => message.kind === kind && message.arrived >= since);
  }

  /** Runs until the next message of a kind, and gives it. */
  next(kind, seconds = 3) {
    const first = this.messages.length;
    return this.runUntil(() => this.messages.slice(first).find((message) => message.kind === kind), seconds);
  }

  /** The poses so far, with `t` in seconds since the light began. */
  posesInLight() {
    return this.said('pose').map(({ pose, instant }) => ({ ...pose, t: instant - this.lightStart }));
  }

  /** Metres between a pose message and the simulated truth. */
  errorOf({ pose, instant }) {
    return distance(positionOf(pose.pose), positionOf(this.scene.motion(instant - this.lightStart)));
  }
}
