// One board or several, on the host's clock.
import { setMaxListeners } from 'node:events';
import { InputError } from '../../errors.js';
import type { BoardMessage } from '../../model/board-messages.js';
import { steadySeconds, unixSecondsOf } from '../../model/host-clock.js';
import { eachLinkLoss, type LinkLosses, type Outage, sumOfLosses } from '../../model/losses.js';
import { boardTimeOf } from '../../model/timeline.js';
import { isVirtual, type Port } from '../link/ports.js';
import { type BoardOptions, readBoard } from '../messages.js';
import { BoardTimer } from './board-timer.js';

export interface BoardsOptions extends BoardOptions {
  /** In place of `port`: boards by their names. */
  ports?: Record<string, Port>;
  /** In place of `raw`: whether that board is to send its raw light just now. */
  wantsLight?(board: string | undefined): boolean;
}

export interface BoardEvent {
  /** The board's name in `ports`. */
  board?: string;
  message: BoardMessage;
  /** The Unix time of the instant that the message describes, or else of its arrival. */
  time: number;
  /** The outage that this message ends. */
  outage?: Outage;
  /** This board's, so far. */
  losses: LinkLosses;
}

/** What a topic of ROS, an address of OSC and a cell of CSV can all hold. */
const NAME = /^[A-Za-z](_?[A-Za-z0-9]){0,31}$/;

export function checkBoardName(name: string): void {
  if (!NAME.test(name))
    throw new InputError(
      `a board cannot be called "${name}". Use a short name of letters, digits and single underscores that starts with a letter.`,
    );
}

/** One unnamed board has the name undefined. */
export function portsByName({ port, ports }: BoardsOptions): Map<string | undefined, Port | undefined> {
  if (!ports) return new Map([[undefined, port]]);
  if (port !== undefined) throw new InputError('both port and ports are given. Leave one out.');
  if (Object.keys(ports).length === 0) throw new InputError('ports is empty. Name at least one board.');
  for (const name of Object.keys(ports)) checkBoardName(name);
  const devices = Object.values(ports).filter((one) => typeof one === 'string' && !isVirtual(one));
  const twice = devices.find((one, at) => devices.indexOf(one) !== at);
  if (twice) throw new InputError(`the port ${twice} is given twice. Give each board its own port.`);
  return new Map(Object.entries(ports));
}

/** Reads several boards side by side. It can run once. */
export class Boards {
  /** Each board's, so far. */
  readonly lossesByName = new Map<string | undefined, LinkLosses>();
  private readonly ports: Map<string | undefined, Port | undefined>;
  private readonly timers = new Map<string | undefined, BoardTimer>();
  private readonly ending = new AbortController();
  private readonly failures: unknown[] = [];

  constructor(private readonly options: BoardsOptions) {
    this.ports = portsByName(options);
    setMaxListeners(0, this.ending.signal);
    for (const name of this.ports.keys()) {
      this.lossesByName.set(name, eachLinkLoss(0));
      this.timers.set(name, new BoardTimer());
    }
  }

  get names(): (string | undefined)[] {
    return [...this.ports.keys()];
  }

  get losses(): LinkLosses {
    return sumOfLosses(this.lossesByName.values());
  }

  /** A recent instant of a board on the host's steady clock, by all that is known of that board's clock by now. */
  steadyTimeOf(name: string | undefined, t: number): number {
    return (this.timers.get(name) as BoardTimer).hostTimeOf(t);
  }

  readonly stop = (): void => this.ending.abort();

  /** Closes every port, and has `run` throw the error. */
  readonly fail = (error: unknown): void => {
    this.failures.push(error);
    this.stop();
  };

  /** Gives each message to `onEvent` as it comes. A board that cannot be opened, or an error thrown there, ends all. */
  async run(onEvent: (event: BoardEvent) => void): Promise<void> {
    const { signal } = this.options;
    signal?.addEventListener('abort', this.stop);
    if (signal?.aborted) this.stop();
    await Promise.all(this.names.map((name) => this.follow(name, onEvent).catch(this.fail)));
    signal?.removeEventListener('abort', this.stop);
    if (this.failures.length > 0) throw this.failures[0];
  }

  private async follow(board: string | undefined, onEvent: (event: BoardEvent) => void): Promise<void> {
    const [timer, losses] = [this.timers.get(board) as BoardTimer, this.lossesByName.get(board) as LinkLosses];
    const { wantsLight, raw = wantsLight && (() => wantsLight(board)) } = this.options;
    const stream = readBoard({ ...this.options, raw, port: this.ports.get(board), signal: this.ending.signal });
    for await (const message of stream) {
      const arrival = steadySeconds();
      const outage = timer.observe(message, arrival);
      const t = boardTimeOf(message);
      Object.assign(losses, stream.losses, timer.totals);
      onEvent({ board, message, time: unixSecondsOf(t === undefined ? arrival : timer.hostTimeOf(t)), outage, losses });
    }
    // With no reconnection the loss of the port is the stream's end, and no outage.
    if (this.options.reconnect ?? true) timer.finish(steadySeconds());
    Object.assign(losses, stream.losses, timer.totals);
  }
}

/** Gives every message of every board to `onEvent`, until the time is up or the signal comes. Returns the sum of losses. */
export async function followBoards(options: BoardsOptions, onEvent: (event: BoardEvent) => void): Promise<LinkLosses> {
  const boards = new Boards(options);
  await boards.run(onEvent);
  return boards.losses;
}
