import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';

export const NOON = 1_800_000_000;

/** A report of a pose at rest in a room, with any of its fields changed. */
export function reportOf(changes = {}, more = {}) {
  const stated = { sigma: 0.003, sigmaRotation: 0.006, velocity: [0, 0, 0, 0, 0, 0] };
  const pose = { t: 0, pose: [0, 0, 0, 1, 0, 0, 0], rms: 4e-5, hits: 8, flags: [], ...stated, ...changes };
  return { pose, time: NOON + pose.t, world: { kind: 'room' }, restarts: 0, ...more };
}

export const UNSTATED = { sigma: undefined, sigmaRotation: undefined, velocity: undefined };

export async function udpListener(port = 0) {
  const socket = createSocket('udp4');
  const listener = { socket, packets: [] };
  socket.on('message', (packet, sender) => {
    listener.packets.push(packet);
    listener.sender = sender;
  });
  await once(socket.bind(port, '127.0.0.1'), 'listening');
  let open = true;
  const close = () => open && new Promise((resolve) => socket.close(resolve)).then(() => (open = false));
  onTestFinished(close);
  return Object.assign(listener, { close, port: socket.address().port, address: `127.0.0.1:${socket.address().port}` });
}

/** Takes what a rosbridge server is sent. */
export async function rosbridgeListener(port = 0) {
  const server = new WebSocketServer({ host: '127.0.0.1', port });
  const operations = [];
  server.on('connection', (socket) => socket.on('message', (text) => operations.push(JSON.parse(text))));
  await once(server, 'listening');
  const close = () => {
    for (const socket of server.clients) socket.terminate();
    return new Promise((resolve) => server.close(resolve));
  };
  onTestFinished(close);
  const on = (topic) => operations.filter((one) => one.op === 'publish' && one.topic === topic).map(({ msg }) => msg);
  return { server, operations, on, close, port: server.address().port, url: `ws://127.0.0.1:${server.address().port}` };
}

/** The checksum CRC-16/MCRF4XX, bit by bit. */
export function mavlinkChecksum(bytes) {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0x8408 : crc >>> 1;
  }
  return crc;
}

/** By message id: the byte that each adds to its checksum. */
export const CRC_EXTRA = { 0: 50, 111: 34, 331: 91 };

/** Reads MAVLink 2 by the offsets of its specification, and not by the library that wrote it. */
export function mavlinkFrames(packets, wantedId) {
  return packets
    .filter((packet) => packet.readUIntLE(7, 3) === wantedId)
    .map((packet) => {
      const end = 10 + packet[1];
      const crc = mavlinkChecksum([...packet.subarray(1, end), CRC_EXTRA[wantedId]]);
      if (packet[0] !== 0xfd || packet.length !== end + 2 || packet.readUInt16LE(end) !== crc)
        throw new Error('not a MAVLink 2 frame');
      // Zeros at the end of a payload are not sent.
      const payload = Buffer.concat([packet.subarray(10, end)], 255);
      return { sequence: packet[4], system: packet[5], component: packet[6], payload };
    });
}

export function odometries(packets) {
  return mavlinkFrames(packets, 331).map(({ payload }) => {
    const floats = (at, count) => Array.from({ length: count }, (_, i) => payload.readFloatLE(at + 4 * i));
    const diagonal = (at) => [0, 6, 11, 15, 18, 20].map((i) => payload.readFloatLE(at + 4 * i));
    const [frame, childFrame, resets, estimator, quality] = payload.subarray(228);
    return {
      microseconds: payload.readBigUInt64LE(0),
      position: floats(8, 3),
      q: floats(20, 4),
      velocity: floats(36, 6),
      poseVariances: diagonal(60),
      velocityVariances: diagonal(144),
      ...{ frame, childFrame, resets, estimator, quality },
    };
  });
}
