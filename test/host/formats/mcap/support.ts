import { readFileSync } from 'node:fs';
import { Duplex, Readable, Writable } from 'node:stream';
import { McapIndexedReader } from '@mcap/core';
import { openVirtualBoard } from '../../../../host/board/virtual/virtual-board.js';
import { readMcap } from '../../../../host/formats/mcap/reader.js';
import { distance } from '../../../../host/math/vector.js';
import { collect } from '../../board/support.js';

/** All that a virtual board prints in so many seconds with raw light on, as lines. */
export async function boardLines(scene, seconds, options = {}) {
  const board = openVirtualBoard({ scene, seconds, speed: Number.POSITIVE_INFINITY, ...options });
  board.write('require("pharos").raw(true)\n');
  return Buffer.concat(await collect(board))
    .toString()
    .split(/(?<=\n)/);
}

export const timeOfLine = (text) =>
  /^\$P1 (pose|pulses|deck|status)/.test(text) ? Number(text.split(' ')[2]) : undefined;

/** As a host that connects at this time gets them: the settings, and then the rest. */
export function linesFrom(lines, seconds) {
  const settings = lines.filter((text) => /^\$P1 (known|setup)/.test(text));
  return [...settings, ...lines.slice(lines.findIndex((text) => timeOfLine(text) >= seconds))];
}

/** A port that gives these lines at once, and ends. */
export const portOf = (lines) => () =>
  Duplex.from({
    readable: Readable.from([Buffer.from(lines.join(''))]),
    writable: new Writable({ write: (_, __, done) => done() }),
  });

export async function contentOf(path, options = {}) {
  const warnings = [];
  const messages = (await collect(readMcap(path, { ...options, warn: (text) => warnings.push(text) })))
    .flat()
    .map(({ message }) => message);
  const all = (kind) => messages.filter((message) => message.kind === kind).map((message) => message[kind]);
  return { warnings, poses: all('pose'), pulses: all('pulses').flat(), losses: all('losses').at(-1), all };
}

/** Opens a file by its index, as Foxglove does. */
export function openIndexed(path) {
  const bytes = readFileSync(path);
  const read = async (offset, size) => bytes.subarray(Number(offset), Number(offset + size));
  return McapIndexedReader.Initialize({ readable: { size: async () => BigInt(bytes.length), read } });
}

/** For each of the board's poses, how far the replay's pose of the same microsecond is; Infinity where it has none. */
export function replayErrors(board, replay) {
  let at = 0;
  return board.map(({ t, pose }) => {
    while (at < replay.length - 1 && replay[at].t < t - 1e-6) at++;
    return Math.abs(replay[at].t - t) <= 1e-6 ? distance(replay[at].pose, pose) : Number.POSITIVE_INFINITY;
  });
}
