/** The strongest driver sets a wire's level. A wire that nothing drives keeps its last one. */
export const STRENGTH = { NONE: 0, KEEPER: 1, PULL: 2, SENSOR: 3, OUTPUT: 4 };

export class Wire {
  level = 0;
  drivers = new Map();
  listeners = [];
  /** The wires that jumpers join to this one, and itself. */
  net = [this];

  drive(driver, level, strength = STRENGTH.OUTPUT) {
    this.drivers.set(driver, { level, strength });
    this.settle();
  }

  release(driver) {
    if (this.drivers.delete(driver)) this.settle();
  }

  /** Calls `listener(level)` at every edge. */
  listen(listener) {
    this.listeners.push(listener);
  }

  /** A jumper wire. */
  join(other) {
    const net = [...new Set([...this.net, ...other.net])];
    for (const wire of net) wire.net = net;
    this.settle();
  }

  settle() {
    let strongest = { level: this.level, strength: STRENGTH.NONE };
    for (const wire of this.net) {
      for (const driver of wire.drivers.values()) if (driver.strength > strongest.strength) strongest = driver;
    }
    for (const wire of this.net) {
      if (wire.level === strongest.level) continue;
      wire.level = strongest.level;
      for (const listener of wire.listeners) listener(wire.level);
    }
  }
}
