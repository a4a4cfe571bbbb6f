// The TS4231's two wires, E and D, as Triad Semiconductor's own library describes their use. The chip is blind until
// it has seen light, been unlocked, been given its configuration and been told to watch.
import { STRENGTH } from '../chip/wire.js';

export const RECOMMENDED_CONFIGURATION = 0x392b;
const CONFIGURATION_BITS = 14;
const UNLOCKING_CLOCKS = 2;

export class Ts4231 {
  /** dark, locked, idle, writing or reading (the last three are the configuration state), asleep, or watching. */
  state = 'dark';
  configuration = 0;
  lit = false;
  /** D at each rise of E, since the state last changed. */
  bits = [];
  driving = false;

  constructor(envelope, data) {
    this.envelope = envelope;
    this.data = data;
    this.show();
    envelope.listen((level) => this.driving || this.onEnvelope(level));
    data.listen((level) => this.driving || this.onData(level));
  }

  /** Whether light shows on its lines. */
  get sees() {
    return this.state === 'watching' && this.configuration === RECOMMENDED_CONFIGURATION;
  }

  light(lit) {
    this.lit = lit;
    if (lit && this.state === 'dark') this.enter('locked');
    else if (this.state === 'locked' || this.state === 'watching') this.show();
  }

  /** Sets a wire without taking the edge for the microcontroller's. With no level, lets it float. */
  put(wire, level, strength = STRENGTH.SENSOR) {
    this.driving = true;
    if (level === undefined) wire.release(this);
    else wire.drive(this, Number(level), strength);
    this.driving = false;
  }

  // Outside the watching state the levels are held so weakly that a pull resistor upsets them, as the library warns.
  show() {
    if (this.state === 'watching') {
      const seen = this.lit && this.sees;
      this.put(this.envelope, !seen);
      this.put(this.data, seen);
    } else if (this.state === 'dark' || this.state === 'locked') {
      this.put(this.envelope, 0, STRENGTH.KEEPER);
      this.put(this.data, this.lit, STRENGTH.KEEPER);
    } else {
      if (this.state === 'asleep') this.put(this.data, 1, STRENGTH.KEEPER);
      this.put(this.envelope, undefined);
      this.put(this.data, undefined);
    }
  }

  enter(state) {
    this.state = state;
    this.bits = [];
    this.show();
  }

  onEnvelope(level) {
    if (level === 1) this.onClock();
    else if (this.state === 'watching' || this.state === 'idle') this.enter('asleep');
    else if (this.state === 'reading') {
      const position = CONFIGURATION_BITS - 1 - this.bits.length;
      this.put(this.data, position < 0 ? undefined : (this.configuration >> position) & 1);
    }
  }

  // The first bit of a transfer is 1 for a read.
  onClock() {
    if (this.state === 'asleep') this.enter(this.data.level ? 'idle' : 'watching');
    else if (this.state === 'writing' && this.bits.length === 0 && this.data.level) this.enter('reading');
    else if (['locked', 'writing', 'reading'].includes(this.state)) this.bits.push(this.data.level);
  }

  // While E is high, a fall of D starts a transfer and a rise stops it.
  onData(level) {
    if (this.envelope.level === 0) return;
    if (level === 0) {
      if (this.state === 'idle') this.enter('writing');
    } else if (this.state === 'locked') {
      if (this.bits.length >= UNLOCKING_CLOCKS) this.enter('idle');
    } else if (this.state === 'writing' || this.state === 'reading') {
      const word = this.state === 'writing' ? this.bits.slice(1, 1 + CONFIGURATION_BITS) : [];
      if (word.length === CONFIGURATION_BITS) this.configuration = Number.parseInt(word.join(''), 2);
      this.enter('idle');
    }
  }
}
