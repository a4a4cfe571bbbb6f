import { readSync } from 'node:fs';
import { SerialPort } from 'serialport';

/** A terminal's input queue on Linux. */
const READ_BYTES = 4096;

/** A serial port that reads without delay and, like any other stream, lets go of its device when it is destroyed. */
export class SerialStream extends SerialPort {
  private readonly received = Buffer.alloc(READ_BYTES);

  /** serialport reads through the thread pool, which measured 0.2 ms of the 0.9 ms from a line to its UDP packet. */
  override _read(size: number): void {
    const { port } = this;
    if (!port?.isOpen || !('poller' in port)) super._read(size);
    else port.poller.once('readable', (error) => (error ? this.destroy() : this.readNow(port.fd as number, size)));
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    if (this.isOpen) this.close(() => done(error));
    else done(error);
  }

  private readNow(descriptor: number, size: number): void {
    let count: number;
    try {
      count = readSync(descriptor, this.received);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') this._read(size);
      else this.destroy();
      return;
    }
    // A terminal that is readable and gives nothing has hung up.
    if (count === 0) this.destroy();
    else this.push(Buffer.from(this.received.subarray(0, count)));
  }
}
