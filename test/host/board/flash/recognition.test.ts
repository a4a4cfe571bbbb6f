import { Duplex } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { flash } from '../../../../host/board/flash/flash.js';

const attached = vi.hoisted(() => ({ stream: undefined }));
vi.mock('../../../../host/board/link/serial.js', () => ({
  findEspruino: async () => '/dev/ttyACM7',
  openSerial: async () => attached.stream,
}));

/** What `flash` types at a device with ST's USB id that says these things, and how it then fails. */
async function flashDevice(...pieces) {
  let typed = '';
  const write = (bytes, _, done) => {
    typed += bytes;
    done();
  };
  attached.stream = new Duplex({ read: () => pieces.length > 0 && attached.stream.push(pieces.shift()), write });
  const { message } = await flash({ patienceSeconds: 0.1 }).catch((error) => error);
  return { typed, message };
}

test('types nothing at a device that was found by its USB id alone', async () => {
  const { typed, message } = await flashDevice('$GPGGA,123519,4807.038,N*47\r\n', 'ok\r\n>');
  expect(typed).toBe('');
  expect(message).toMatch(/not shown that it is an Espruino.*--port \/dev\/ttyACM7/);
});

test.each([['<- Ser', 'ial1\r\n>'], ['|_| espruino.com\r\n'], ['$P1 status 1 dark*0\r\n']])(
  'goes on after %j',
  async (...pieces) => expect((await flashDevice(...pieces)).typed).not.toBe(''),
);
