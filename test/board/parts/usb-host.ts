// A computer at the other end of the USB cable: it enumerates the board and uses it as a serial port.
import { HERTZ } from '../chip/clock.js';
import { GINTSTS } from '../chip/io/otg.js';

const MILLISECOND = HERTZ / 1000;
/** A packet that the device queues at the start of a frame has crossed the bus by then. */
const TRANSACTION_CYCLES = 0.1 * MILLISECOND;
const DEBOUNCE_MS = 100;
const RESET_MS = 10;
/** A device notices that the host has gone only after the bus has been idle this long. */
const SUSPEND_MS = 3;
const PACKET_BYTES = 64;

const REQUEST = {
  SET_ADDRESS: [0x00, 5],
  GET_DESCRIPTOR: [0x80, 6],
  SET_CONFIGURATION: [0x00, 9],
  SET_CONTROL_LINE_STATE: [0x21, 0x22],
};
const DESCRIPTOR = { CONFIGURATION: 2, ENDPOINT: 5 };
const [DIRECTION_IN, BULK, DTR_AND_RTS] = [0x80, 2, 0b11];

/** Linux's terminals keep so much echo, and drop the rest. */
const ECHO_BYTES = 4096;

/** With Linux's default settings: ICRNL, ONLCR and ECHOCTL. */
function echoOf(bytes) {
  const echo = (byte) => {
    if (byte === 10 || byte === 13) return '\r\n';
    return byte < 32 && byte !== 9 ? `^${String.fromCharCode(byte + 64)}` : String.fromCharCode(byte);
  };
  return bytes.map(echo).join('');
}

function bulkEndpoints(configuration) {
  const endpoints = {};
  for (let at = 0; at < configuration.length; at += configuration[at]) {
    const [, type, address, attributes] = configuration.slice(at);
    if (type === DESCRIPTOR.ENDPOINT && attributes === BULK)
      endpoints[address & DIRECTION_IN ? 'in' : 'out'] = address & 15;
  }
  return endpoints;
}

export class UsbHost {
  /** False is a program that has stopped reading, or has closed the port. */
  reading = true;
  /** True is a terminal that nobody has put in raw mode, which sends back all that it gets. */
  echoing = false;
  configured = false;
  unsent = Buffer.alloc(0);

  constructor(peripherals, onData) {
    this.clock = peripherals.clock;
    this.otg = peripherals.otg;
    this.vbus = peripherals.pin('A9').wire;
    this.onData = onData;
    this.sessionEnd = this.clock.alarm(() => {
      this.vbus.drive(this, 0);
      this.otg.endSession();
    });
  }

  plug() {
    this.vbus.drive(this, 1);
    this.session = this.clock.start(this.run());
  }

  unplug() {
    this.session.cancel();
    this.configured = false;
    this.unsent = Buffer.alloc(0);
    this.sessionEnd.after(SUSPEND_MS * MILLISECOND);
  }

  /** Takes bytes, or a string of byte values. */
  write(data) {
    this.unsent = Buffer.concat([this.unsent, Buffer.from(data, 'latin1')]);
  }

  /** Runs `transact` once a frame until it gives something. */
  *frames(transact) {
    for (;;) {
      this.otg.announce(GINTSTS.SOF);
      yield TRANSACTION_CYCLES;
      const result = transact();
      yield MILLISECOND - TRANSACTION_CYCLES;
      if (result) return result;
    }
  }

  *control(request, value, length = 0) {
    this.otg.setup([...request, value & 0xff, value >> 8, 0, 0, length, 0]);
    const answer = [];
    let packet = [];
    do {
      packet = yield* this.frames(() => this.otg.take(0));
      answer.push(...packet);
    } while (packet.length === PACKET_BYTES);
    if (length > 0) yield* this.frames(() => this.otg.give(0, []));
    return answer;
  }

  *run() {
    while (!this.otg.connected) yield MILLISECOND;
    yield DEBOUNCE_MS * MILLISECOND;
    this.otg.busReset();
    yield RESET_MS * MILLISECOND;
    this.otg.announce(GINTSTS.ENUMDNE);
    yield RESET_MS * MILLISECOND;
    yield* this.control(REQUEST.SET_ADDRESS, 1);
    const endpoints = bulkEndpoints(yield* this.control(REQUEST.GET_DESCRIPTOR, DESCRIPTOR.CONFIGURATION << 8, 255));
    yield* this.control(REQUEST.SET_CONFIGURATION, 1);
    yield* this.control(REQUEST.SET_CONTROL_LINE_STATE, DTR_AND_RTS);
    this.configured = true;
    yield* this.frames(() => this.exchange(endpoints));
  }

  exchange(endpoints) {
    const packet = this.unsent.subarray(0, PACKET_BYTES);
    if (packet.length > 0 && this.otg.give(endpoints.out, packet)) this.unsent = this.unsent.subarray(packet.length);
    const bytes = this.reading && this.otg.take(endpoints.in);
    if (bytes && this.echoing && this.unsent.length < ECHO_BYTES) this.write(echoOf(bytes));
    if (bytes) this.onData(Buffer.from(bytes));
  }
}
