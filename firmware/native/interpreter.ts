// Calls Espruino's built-in functions directly, with no JavaScript in between. AssemblyScript only.
import { Bytes, bytes, Int, Ints, ints } from '../../shared/math/numeric.js';
import {
  AMPLE_ROOM,
  ARRAY_LENGTH_OFFSET,
  LINK_ANNOUNCE,
  LINK_COUNT,
  LINK_EXPORTS,
  LINK_GET_CONSOLE,
  LINK_GLOBAL,
  LINK_INTERVAL,
  LINK_MODULE,
  LINK_PORT,
  LINK_SERIAL1,
  LINK_TEXT,
  LINK_TIMER,
  LINK_WRITE,
  TRANSMIT_BYTES,
} from '../program/layout.js';
import { USART_CR1_TXEIE, USART1_CR1 } from '../registers.js';
import { readRegister } from './chip.js';

/** Calls the C function at an address. */
declare function call1(address: Int, a: Int): Int;
declare function call2(address: Int, a: Int, b: Int): Int;
declare function call6(address: Int, a: Int, b: Int, c: Int, d: Int, e: Int, f: Int): Int;

// Places in `exportPtrs` of Espruino's jswrap_process.c, whose order is fixed for the sake of its online compiler.
const JSV_UNLOCK: Int = 1;
const JSV_GET_INTEGER: Int = 10;
const JSPE_FUNCTION_CALL: Int = 13;
const JSP_GET_NAMED_FIELD: Int = 15;
const JSP_GET_VAR_NAMED_FIELD: Int = 16;

/** Looking for the console and for listeners takes 5,000 cycles, so only one wake in so many does. */
const WAKES_A_LOOK: Int = 8;

/** The interpreter's variables are packed, at any address. */
function storeBytes(address: usize, value: Int, count: Int): void {
  for (let i: Int = 0; i < count; i++) store<u8>(address + i, value >> (i * 8));
}

/** The address of the text, with a zero after it. */
function cString(text: string): Int {
  const letters: Bytes = bytes(text.length + 1);
  for (let i: Int = 0; i < text.length; i++) letters[i] = text.charCodeAt(i);
  return changetype<Int>(letters);
}

/** Each variable that the interpreter gives is locked, and must be unlocked. A result of 0 is `undefined`. */
export class Interpreter {
  /** Filled in by firmware/espruino/waking.ts. */
  readonly links: Ints = ints(LINK_COUNT);
  private readonly timeKey: Int = cString('time');
  private readonly listenersKey: Int = cString('#onpose');
  private listeners: Int = 0;
  private wakes: Int = 0;

  /** Says whether the console has moved. There is none in the first second after power-up. */
  lookAround(): bool {
    const before: Int = this.links[LINK_PORT];
    if (this.wakes++ % WAKES_A_LOOK !== 0 && this.consoleRoom() === AMPLE_ROOM) return false;
    this.listeners = this.field(JSP_GET_NAMED_FIELD, LINK_MODULE, this.listenersKey);
    this.unlock(this.listeners);
    const name: Int = this.call(LINK_GET_CONSOLE);
    this.links[LINK_PORT] = name ? this.field(JSP_GET_VAR_NAMED_FIELD, LINK_GLOBAL, name) : 0;
    this.unlock(name);
    this.unlock(before);
    return this.links[LINK_PORT] !== before;
  }

  /** Without USB a Pico's console is Serial1, at 9600 baud. It gets bytes only while it is idle, so that no write waits. */
  consoleRoom(): Int {
    const port: Int = this.links[LINK_PORT];
    if (port === this.links[LINK_SERIAL1]) return readRegister(USART1_CR1) & USART_CR1_TXEIE ? 0 : TRANSMIT_BYTES;
    return port ? AMPLE_ROOM : 0;
  }

  /** From the start of the outbox. A call through the interpreter would take 3,000 cycles more. */
  write(count: Int): void {
    storeBytes(this.links[LINK_TEXT] + ARRAY_LENGTH_OFFSET, count, 2);
    call2(this.links[LINK_WRITE], this.links[LINK_PORT], this.links[LINK_TEXT]);
  }

  /**
   * Counts from the start of this wake. Espruino adds the interval to the time at which the wake was due, and would
   * make up each one that it has missed, so the interval has to cover the delay too.
   */
  wakeAfter(units: Int): void {
    const time: Int = this.field(JSP_GET_NAMED_FIELD, LINK_TIMER, this.timeKey);
    storeBytes(this.links[LINK_INTERVAL], units - call1(this.exported(JSV_GET_INTEGER), time), 4);
    this.unlock(time);
  }

  /** `emit` only queues the listeners, so the user's code, which could move the core, never runs inside it. */
  announcePose(): void {
    if (this.listeners) this.unlock(this.call(LINK_ANNOUNCE));
  }

  private call(link: Int): Int {
    return call6(this.exported(JSPE_FUNCTION_CALL), this.links[link], 0, 0, 0, 0, 0);
  }

  private field(finder: Int, link: Int, name: Int): Int {
    return call6(this.exported(finder), this.links[link], name, 0, 0, 0, 0);
  }

  private unlock(variable: Int): void {
    call1(this.exported(JSV_UNLOCK), variable);
  }

  private exported(index: Int): Int {
    return load<Int>(this.links[LINK_EXPORTS] + index * 4);
  }
}
