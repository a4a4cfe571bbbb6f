// Calls Espruino's built-in functions directly, with no JavaScript in between. AssemblyScript only.
import { Int, Ints, ints } from '../../shared/math/numeric.js';
import {
  AMPLE_ROOM,
  LINK_ANNOUNCE,
  LINK_COUNT,
  LINK_EXPORTS,
  LINK_GET_CONSOLE,
  LINK_GLOBAL,
  LINK_LISTENERS_KEY,
  LINK_MODULE,
  LINK_SERIAL1,
  LINK_SET_TIMEOUT,
  LINK_TEXT,
  LINK_TIMEOUT,
  LINK_WAKE,
  LINK_WRITE,
  NATIVE_STRING_LENGTH_OFFSET,
  TRANSMIT_BYTES,
} from '../program/layout.js';
import { USART_CR1_TXEIE, USART1_CR1 } from '../registers.js';
import { readRegister } from './chip.js';

/** Calls the C function at an address. */
declare function call1(address: Int, a: Int): Int;
declare function call6(address: Int, a: Int, b: Int, c: Int, d: Int, e: Int, f: Int): Int;

// Places in `exportPtrs` of Espruino's jswrap_process.c, whose order is fixed for the sake of its online compiler.
const JSV_UNLOCK: Int = 1;
const JSV_NEW_FROM_FLOAT: Int = 5;
const JSV_GET_INTEGER: Int = 10;
const JSPE_FUNCTION_CALL: Int = 13;
const JSP_GET_VAR_NAMED_FIELD: Int = 16;

/** The difference between the exponent biases of a double and a float. */
const BIAS_STEP: Int = 1023 - 127;

/** Each variable that the interpreter gives is locked, and must be unlocked. A result of 0 is `undefined`. */
export class Interpreter {
  /** Filled in by firmware/espruino/waking.ts. */
  readonly links: Ints = ints(LINK_COUNT);
  /** The console's object, or 0 while there is none, as in the first second after power-up. */
  port: Int = 0;
  private readonly arguments: Ints = ints(2);

  /** Says whether the console has moved since the last look. */
  findConsole(): bool {
    const before: Int = this.port;
    const name: Int = this.call(LINK_GET_CONSOLE, 0, 0);
    this.port = name ? this.field(LINK_GLOBAL, name) : 0;
    // The global object keeps it, and nothing moves it before the wake ends.
    this.unlock(this.port);
    this.unlock(name);
    return this.port !== before;
  }

  /** Without USB a Pico's console is Serial1, at 9600 baud. It gets bytes only while it is idle, so that no write waits. */
  consoleRoom(): Int {
    if (this.port === this.links[LINK_SERIAL1]) return readRegister(USART1_CR1) & USART_CR1_TXEIE ? 0 : TRANSMIT_BYTES;
    return this.port ? AMPLE_ROOM : 0;
  }

  /** From the start of the outbox. */
  write(count: Int): void {
    store<u16>(this.links[LINK_TEXT] + NATIVE_STRING_LENGTH_OFFSET, count);
    this.arguments[0] = this.links[LINK_TEXT];
    this.call(LINK_WRITE, this.port, 1);
  }

  wakeAfter(milliseconds: f32): void {
    const bits: Int = reinterpret<Int>(milliseconds);
    const delay: Int = call6(
      this.exported(JSV_NEW_FROM_FLOAT),
      bits << 29,
      (bits >> 3) + (BIAS_STEP << 20),
      0,
      0,
      0,
      0,
    );
    this.arguments[0] = this.links[LINK_WAKE];
    this.arguments[1] = delay;
    const timeout: Int = this.call(LINK_SET_TIMEOUT, 0, 2);
    this.links[LINK_TIMEOUT] = call1(this.exported(JSV_GET_INTEGER), timeout);
    this.unlock(timeout);
    this.unlock(delay);
  }

  /** `emit` only queues the listeners, so the user's code, which could move the core, never runs inside it. */
  announcePose(): void {
    const listeners: Int = this.field(LINK_MODULE, this.links[LINK_LISTENERS_KEY]);
    if (!listeners) return;
    this.unlock(listeners);
    this.unlock(this.call(LINK_ANNOUNCE, 0, 0));
  }

  private call(link: Int, self: Int, count: Int): Int {
    return call6(
      this.exported(JSPE_FUNCTION_CALL),
      this.links[link],
      0,
      self,
      0,
      count,
      changetype<Int>(this.arguments),
    );
  }

  private field(link: Int, name: Int): Int {
    return call6(this.exported(JSP_GET_VAR_NAMED_FIELD), this.links[link], name, 0, 0, 0, 0);
  }

  private unlock(variable: Int): void {
    call1(this.exported(JSV_UNLOCK), variable);
  }

  private exported(index: Int): Int {
    return load<Int>(this.links[LINK_EXPORTS] + index * 4);
  }
}
