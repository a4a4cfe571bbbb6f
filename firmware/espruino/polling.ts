// Wakes the native core when it asks, and moves its lines to the console.
import * as L from '../program/layout.js';
import { consolePort } from './console.js';
import { consoleRoom } from './console-room.js';
import { type Core, findCore } from './core-file.js';

/**
 * Returns what stops it. `wake` runs for every sweep, and each of its tokens costs a thousand instructions, even in a
 * branch that is not taken. Espruino searches scope after scope for a name, so all that it uses is in the nearest.
 */
export function startPolling(
  memory: number,
  output: number,
  module: { '#onpose'?: unknown },
  announce: (result: number) => void,
): () => void {
  let result: number;
  let timer: ReturnType<typeof setTimeout>;
  let file: string;
  let address: number;
  let call: Core['call'];
  let room: number;
  let write: EspruinoSerial['write'];
  /** Empty for any other console, whose room has to be looked at each time. */
  let usb = '';
  const later = global.setTimeout;
  const getAddressOf = E.getAddressOf;
  const getConsole = E.getConsole;
  const memoryArea = E.memoryArea;
  const refresh = (): void => {
    const core = findCore();
    const port = consolePort();
    file = core.file;
    address = core.address;
    call = core.call;
    room = consoleRoom();
    usb = getConsole() === 'USB' ? 'USB' : '';
    if (port) write = port.write.bind(port);
  };
  const wake = (): void => {
    if (getConsole() !== usb || getAddressOf(file, true) !== address) refresh();
    result = call(L.COMMAND_POLL, memory, room);
    // The next wake is set first, so that a Ctrl-C during the write does not end the chain.
    timer = later(wake, (result & L.POLL_DELAY_MASK) / L.POLL_DELAYS_A_MILLISECOND);
    if (result >> L.POLL_BYTES_SHIFT) write(memoryArea(output, result >> L.POLL_BYTES_SHIFT));
    if (module['#onpose']) announce(result);
  };
  wake();
  return () => clearTimeout(timer);
}
