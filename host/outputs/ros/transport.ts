import { WebSocket } from 'ws';
import { AbstractTransport } from './roslib.js';

const HANDSHAKE_MILLISECONDS = 3000;

/** roslib's own transport hides its socket, and so how much waits in it. */
export class Transport extends AbstractTransport {
  readonly socket: WebSocket;

  constructor(url: string) {
    super();
    this.socket = new WebSocket(url, { handshakeTimeout: HANDSHAKE_MILLISECONDS, perMessageDeflate: false });
    for (const event of ['open', 'close', 'error'] as const)
      this.socket.on(event, (detail) => this.emit(event, detail));
    this.socket.on('message', (data) => this.handleRawMessage(String(data)));
  }

  send(message: object): void {
    this.socket.send(JSON.stringify(message));
  }

  close(): void {
    this.socket.close();
  }

  isConnecting(): boolean {
    return this.socket.readyState === WebSocket.CONNECTING;
  }

  isOpen(): boolean {
    return this.socket.readyState === WebSocket.OPEN;
  }

  isClosing(): boolean {
    return this.socket.readyState === WebSocket.CLOSING;
  }

  isClosed(): boolean {
    return this.socket.readyState === WebSocket.CLOSED;
  }
}
