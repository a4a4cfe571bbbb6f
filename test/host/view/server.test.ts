import { once } from 'node:events';
import { get } from 'node:http';
import { afterAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { LIVE_SECONDS, ROW } from '../../../host/view/feed.js';
import { History } from '../../../host/view/history.js';
import { serve } from '../../../host/view/server.js';

const { url, close } = await serve(new History('walk.mcap', false));
const { host, port } = new URL(url);
afterAll(close);

async function statusOf(path, headers) {
  const [response] = await once(get({ host: '127.0.0.1', port, path, headers }), 'response');
  return response.resume().statusCode;
}

function firstOfFeed(options) {
  const socket = new WebSocket(`ws://${host}/feed`, options);
  return new Promise((resolve) =>
    socket.on('message', (text) => resolve(JSON.parse(text))).on('error', (error) => resolve(error.message)),
  );
}

test('listens on loopback, and feeds its own page', async () => {
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await firstOfFeed({ origin: `http://${host}` })).toEqual({ kind: 'start', source: 'walk.mcap', live: false });
});

test.each([
  { origin: 'http://other.invalid' },
  { origin: 'null' },
  { origin: 'http://127.0.0.1:1' },
  { host: `other.invalid:${port}` },
])('refuses a request with the header %o', async (headers) => {
  expect(await statusOf('/', headers)).toBe(403);
  expect(await firstOfFeed({ headers })).toMatch(/403/);
});

test('serves nothing but the page', async () => {
  expect(await statusOf('/../../package.json')).toBe(404);
});

test('says so when its port is taken', async () => {
  await expect(serve(new History('', false), Number(port))).rejects.toThrow(/EADDRINUSE.*--listen/);
});

test('a live history keeps only its last minutes', () => {
  const history = new History('board', true);
  for (let t = 0; t < 3 * LIVE_SECONDS; t++) {
    history.addPose(t, { t, pose: [0, 0, 0, 1, 0, 0, 0], rms: 0, hits: 8, flags: [] });
    history.flush();
  }
  const times = [];
  history.follow((packet) => typeof packet !== 'string' && times.push(packet[ROW.seconds]));
  expect([times[0], times.at(-1)]).toEqual([2 * LIVE_SECONDS - 1, 3 * LIVE_SECONDS - 1]);
});
