/** The system clock that Espruino sets. Every time on the chip is counted in its cycles. */
export const HERTZ = 84e6;

class Alarm {
  time = Infinity;

  constructor(clock, ring) {
    this.clock = clock;
    this.ring = ring;
  }

  at(time) {
    this.time = time;
    if (time < this.clock.next) this.clock.next = time;
  }

  after(cycles) {
    this.at(this.clock.now + cycles);
  }

  cancel() {
    this.time = Infinity;
  }
}

export class Clock {
  now = 0;
  /** No alarm rings before this. */
  next = Infinity;
  alarms = [];

  get seconds() {
    return this.now / HERTZ;
  }

  /** An alarm that is not yet set. While `ring` runs, `now` is exactly the time that it was set for. */
  alarm(ring) {
    const alarm = new Alarm(this, ring);
    this.alarms.push(alarm);
    return alarm;
  }

  /** Runs a generator as a process: each value that it yields is a number of cycles to wait. Gives its alarm. */
  start(process) {
    const alarm = this.alarm(() => {
      const { done, value } = process.next();
      if (!done) alarm.after(Math.max(0, value));
    });
    alarm.after(0);
    return alarm;
  }

  advanceTo(time) {
    while (this.next <= time) {
      let first = this.alarms[0];
      for (const alarm of this.alarms) if (alarm.time < first.time) first = alarm;
      this.next = first.time;
      if (first.time > time) break;
      this.now = Math.max(this.now, first.time);
      first.cancel();
      first.ring();
    }
    this.now = Math.max(this.now, time);
  }

  advance(cycles) {
    this.advanceTo(this.now + cycles);
  }
}
