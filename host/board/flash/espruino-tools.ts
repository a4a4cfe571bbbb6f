// The `espruino` package's own REPL client. Its entry point would load Bluetooth, fetch board descriptions from the
// web and print to standard output, so this runs just the files that it needs, in a context of their own.
import { readFileSync } from 'node:fs';
import type { Duplex } from 'node:stream';
import { createContext, runInContext } from 'node:vm';
import { packagePath } from '../../package-root.js';

/** The build copies the files into dist/, so that users need not install the package. */
const FOLDER = import.meta.url.endsWith('.ts') ? 'node_modules/espruino' : 'dist/espruino';
const FILES = ['espruino.js', 'core/config.js', 'core/utils.js', 'core/serial.js'];
const PORT = 'pharos';
/** The package's name for no pause after each write to Storage. We wait for each answer instead. */
const NO_DELAYS = 1;

export interface EspruinoTools {
  init(): void;
  Config: Record<string, unknown>;
  Core: {
    Status: object;
    Serial: {
      devices: object[];
      open(port: string, onOpen: () => void, onClose: () => void): void;
      setSlowWrite(slow: boolean, force: boolean): void;
      write(text: string): void;
    };
    Utils: {
      /** The answer is JSON, or undefined when none came. */
      executeExpression(code: string, onAnswer: (answer?: string) => void, options: { minTimeout: number }): void;
    };
  };
}

const nothing = (): void => {};

function deviceOf(stream: Duplex): object {
  return {
    name: PORT,
    getPorts: (found: (ports: object[]) => void) => found([{ path: PORT }]),
    open: (_path: string, onOpen: (info: object) => void, onData: (bytes: ArrayBuffer) => void) => {
      stream.on('data', (bytes: Buffer) => onData(Uint8Array.from(bytes).buffer));
      onOpen({});
    },
    write: (text: string, onWritten: () => void) => stream.write(text, 'latin1', () => onWritten()),
  };
}

export async function connectTools(stream: Duplex): Promise<EspruinoTools> {
  // The package's timers must not keep the process alive after a failure.
  const context = createContext({
    console: { log: nothing, warn: nothing, error: nothing },
    setTimeout: (work: () => void, milliseconds: number) => setTimeout(work, milliseconds).unref(),
    setInterval: (work: () => void, milliseconds: number) => setInterval(work, milliseconds).unref(),
    clearTimeout,
    clearInterval,
    ArrayBuffer,
  });
  for (const file of FILES) runInContext(readFileSync(packagePath(`${FOLDER}/${file}`), 'utf8'), context, file);
  const tools: EspruinoTools = context.Espruino;
  tools.Core.Status = { setStatus: nothing, incrementProgress: nothing };
  tools.Core.Serial.devices.push(deviceOf(stream));
  tools.init();
  tools.Config.STORAGE_UPLOAD_METHOD = NO_DELAYS;
  await new Promise<void>((onOpen) => tools.Core.Serial.open(PORT, onOpen, nothing));
  tools.Core.Serial.setSlowWrite(false, true);
  return tools;
}
