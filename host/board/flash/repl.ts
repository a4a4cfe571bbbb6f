import { InputError } from '../../errors.js';
import type { BoardMessage } from '../../model/board-messages.js';
import { type Connection, closePort, isVirtual, openPort, type Port } from '../link/ports.js';
import { LineParser } from '../protocol/parser.js';
import { connectTools, type EspruinoTools } from './espruino-tools.js';
import { recogniseEspruino } from './recognition.js';

export interface ReplOptions {
  /** Left out, the one attached Espruino is found. */
  port?: Port;
  baud?: number;
  /** How long the board may take over one step: 20 unless given. Compacting its Storage takes a second or two. */
  patienceSeconds?: number;
}

const KEPT_CHARACTERS = 2000;
const CTRL_C = '\x03';
/** Turns the echo off for one line. */
const QUIETLY = '\x10';

/** Questions to a board's JavaScript prompt, one at a time. */
export class Repl {
  private onMessage?: (message: BoardMessage) => void;
  private onLoss?: () => void;
  /** The end of what the board has printed during the present step. */
  private printed = '';

  private constructor(
    private readonly connection: Connection,
    private readonly tools: EspruinoTools,
    private readonly patienceSeconds: number,
  ) {
    const parser = new LineParser();
    connection.stream.on('data', (bytes: Buffer) => {
      this.printed = (this.printed + bytes.toString('latin1')).slice(-KEPT_CHARACTERS);
      for (const message of parser.push(bytes)) this.onMessage?.(message);
    });
    for (const event of ['error', 'end', 'close']) connection.stream.on(event, () => this.onLoss?.());
  }

  static async use<T>(options: ReplOptions, work: (repl: Repl) => Promise<T>): Promise<T> {
    if (isVirtual(options.port))
      throw new InputError(
        'the virtual board has no flash and no pins. Name a real board, or use it with pharos read.',
      );
    const connection = await openPort(options.port, options.baud);
    try {
      if (options.port === undefined) await recogniseEspruino(connection.stream, connection.name);
      const repl = new Repl(connection, await connectTools(connection.stream), options.patienceSeconds ?? 20);
      // Clears what an upload that was cut off has left half typed.
      repl.tools.Core.Serial.write(CTRL_C);
      return await work(repl);
    } finally {
      await closePort(connection);
    }
  }

  get name(): string {
    return this.connection.name;
  }

  /** The value of an expression on the board. What it throws becomes an InputError. */
  async evaluate<T>(expression: string): Promise<T> {
    const guarded = `(function(){try{return{value:${expression}}}catch(e){return{fault:""+e}}})()`;
    const answer = await this.patiently<string>((done) =>
      this.tools.Core.Utils.executeExpression(guarded, (json) => json && done(json), {
        minTimeout: this.patienceSeconds,
      }),
    );
    const { value, fault } = JSON.parse(answer);
    if (fault !== undefined)
      throw new InputError(`the board refused a step (${fault}). Power it off and on, and try again.`);
    return value;
  }

  /** Types a line, and waits until `judge` makes something of one of the messages that follow. */
  typeAndWatch<T>(line: string, judge: (message: BoardMessage) => T | undefined): Promise<T> {
    return this.patiently<T>((done) => {
      this.onMessage = (message) => {
        const verdict = judge(message);
        if (verdict !== undefined) done(verdict);
      };
      this.tools.Core.Serial.write(`${QUIETLY}${line}\n`);
    });
  }

  private explainSilence(): string {
    const error = /Uncaught [ -~]*/.exec(this.printed)?.[0];
    if (error) return `stopped with "${error}". Update Espruino and pharos-tracker, and try again.`;
    return 'does not answer. Check that it runs Espruino, and --baud if it is behind a serial adapter.';
  }

  private async patiently<T>(start: (done: (result: T) => void) => void): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise<T>((resolve, reject) => {
        const fail = (words: string) => () => reject(new InputError(`${this.name} ${words}`));
        this.printed = '';
        timer = setTimeout(() => fail(this.explainSilence())(), this.patienceSeconds * 1000);
        this.onLoss = fail('went away. Plug the board in again, and repeat the command.');
        if (this.connection.stream.destroyed) this.onLoss();
        start(resolve);
      });
    } finally {
      clearTimeout(timer);
      this.onMessage = undefined;
    }
  }
}
