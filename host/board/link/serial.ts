import { statSync } from 'node:fs';
import type { Duplex } from 'node:stream';
import { SerialPort } from 'serialport';
import { InputError } from '../../errors.js';
import { SerialStream } from './serial-stream.js';

/** USB ignores the rate. This one suits the boards that have a serial adapter in between. */
const DEFAULT_BAUD = 115200;
/** ST's virtual COM port, as which the Pico, the WiFi and the original Espruino appear. */
const ESPRUINO_VENDOR = '0483';
const ESPRUINO_PRODUCT = '5740';

interface ListedPort {
  path: string;
  vendorId?: string;
  productId?: string;
}

/** The path of the one attached Espruino. */
export async function findEspruino(): Promise<string> {
  // Listing fails where there is no udev, as in a container.
  return chooseEspruino(await SerialPort.list().catch(() => []));
}

export function chooseEspruino(ports: ListedPort[]): string {
  const paths = (list: ListedPort[]): string => list.map((port) => port.path).join(', ');
  const boards = ports.filter((port) => port.vendorId === ESPRUINO_VENDOR && port.productId === ESPRUINO_PRODUCT);
  if (boards.length === 1) return boards[0].path;
  if (boards.length > 1)
    throw new InputError(`more than one Espruino is attached (${paths(boards)}). Choose one with --port.`);
  const others = ports.filter((port) => port.vendorId);
  const seen = others.length > 0 ? ` (other USB ports: ${paths(others)})` : '';
  throw new InputError(
    `no Espruino was found${seen}. Plug it in with a data cable, or name its port with --port. --port sim needs no hardware.`,
  );
}

export async function openSerial(path: string, baudRate = DEFAULT_BAUD): Promise<Duplex> {
  try {
    if (statSync(path, { throwIfNoEntry: false })?.isCharacterDevice() === false) throw new Error('not a device');
    const port = new SerialStream({ path, baudRate, autoOpen: false });
    await new Promise<void>((resolve, reject) => port.open((error) => (error ? reject(error) : resolve())));
    return port;
  } catch (error) {
    throw new InputError(explainOpenFailure(path, (error as Error).message));
  }
}

/** serialport gives no error codes, only the system's words. */
export function explainOpenFailure(path: string, words: string): string {
  if (/no such|not found|not defined/i.test(words))
    return `there is no port ${path}. Plug the board in and check the name, or leave --port out to have it found.`;
  if (/permission denied|not permitted/i.test(words))
    return `no permission to open ${path}. Join the group that owns it (sudo usermod -aG dialout $USER, or uucp on Arch), then log in again.`;
  if (/busy|lock|access denied/i.test(words))
    return `${path} is in use. Close the other program that has it open, such as the Espruino IDE or another pharos.`;
  return `${path} cannot be opened as a serial port (${words}). Name the board's device, such as /dev/ttyACM0 or COM3. A recording goes to pharos track or pharos view.`;
}
