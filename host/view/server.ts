import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { type WebSocket, WebSocketServer } from 'ws';
import { InputError } from '../errors.js';
import { packagePath } from '../package-root.js';
import { FEED_PATH } from './feed.js';
import type { History } from './history.js';

export interface Viewer {
  /** Where a browser on this computer finds the page. */
  url: string;
  close(): Promise<void>;
}

const LOOPBACK = '127.0.0.1';
const ASSETS = new Map([
  ['/', { file: 'index.html', type: 'text/html' }],
  ['/page.js', { file: 'page.js', type: 'text/javascript' }],
  ['/page.css', { file: 'page.css', type: 'text/css' }],
]);
const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};
/** A page that has fallen this far behind a live board is cut off. It connects again when it wakes. */
const MOST_BYTES_BEHIND = 16 << 20;
const GOODBYE_MILLISECONDS = 200;

/** Serves the page and its feed on the loopback interface. Port 0 is any free one. */
export async function serve(history: History, port = 0): Promise<Viewer> {
  const feeds = new WebSocketServer({ noServer: true, maxPayload: 1024 });
  const server = createServer(answer).on('upgrade', (request, socket, head) => {
    socket.on('error', () => {});
    if (isOwn(request) && request.url === FEED_PATH)
      feeds.handleUpgrade(request, socket, head, (page) => feed(page, history));
    else socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', () => socket.destroy());
  });
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`cannot serve the page on port ${port} (${code}). Give --listen another, or leave it out.`);
  }
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    async close() {
      // A page is given a moment to take its last packets.
      const goodbyes = [...feeds.clients].map((page) => new Promise((resolve) => page.once('close', resolve).close()));
      await Promise.race([Promise.all(goodbyes), sleep(GOODBYE_MILLISECONDS, undefined, { ref: false })]);
      for (const page of feeds.clients) page.terminate();
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}

/** The name keeps out a site that points its own name at this computer, and the origin keeps out any other page. */
function isOwn({ headers: { host = '', origin } }: IncomingMessage): boolean {
  return /^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(host) && (origin === undefined || origin === `http://${host}`);
}

async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const send = (status: number, body: string | Uint8Array, type = 'text/plain'): void => {
    response.writeHead(status, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` }).end(body);
  };
  if (!isOwn(request)) return send(403, 'The viewer answers only its own page, on this computer.\n');
  const asset = ASSETS.get(request.url?.split('?')[0] ?? '');
  if (!asset) return send(404, 'There is no such page.\n');
  const content = await readFile(packagePath(`dist/view/${asset.file}`)).catch(() => undefined);
  return content ? send(200, content, asset.type) : send(500, 'The page has not been built. Run npm run build.\n');
}

function feed(page: WebSocket, history: History): void {
  let allowance = Number.POSITIVE_INFINITY;
  const leave = history.follow((packet) => (page.bufferedAmount > allowance ? page.terminate() : page.send(packet)));
  if (history.live) allowance = page.bufferedAmount + MOST_BYTES_BEHIND;
  page.on('close', leave).on('error', () => page.terminate());
}
