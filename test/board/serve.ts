import { once } from 'node:events';
import { createServer } from 'node:net';
import { setImmediate, setTimeout } from 'node:timers/promises';

const STEP_SECONDS = 0.005;

/**
 * Runs a Pico, no faster than real time, with its USB console on a loopback port. As with a serial port, the board's
 * output is read only while a program has the port open. Nothing else may run the board until `close()` has settled.
 */
export async function serve(pico, port = 0) {
  let client = null;
  const server = createServer({ noDelay: true }, (socket) => {
    client?.destroy();
    client = socket;
    socket.on('data', (bytes) => pico.usb.write(bytes)).on('error', () => {});
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  pico.onData = (bytes) => client.write(bytes);

  async function run() {
    while (server.listening) {
      const due = performance.now() + 1000 * STEP_SECONDS;
      pico.usb.reading = Boolean(client?.writable && !client.writableNeedDrain);
      pico.run(STEP_SECONDS);
      const early = due - performance.now();
      await (early > 0 ? setTimeout(early) : setImmediate());
    }
    client?.destroy();
    pico.onData = () => {};
    pico.usb.reading = true;
  }
  const running = run();
  return {
    port: `tcp://127.0.0.1:${server.address().port}`,
    close() {
      server.close();
      return running;
    },
  };
}
