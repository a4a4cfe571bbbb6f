import type { Address } from '../board/link/address.js';
import type { Pose } from '../math/pose.js';
import type { BoardMessage } from '../model/board-messages.js';
import { opentrackPacket, type WorldKind } from './opentrack.js';
import { oscPacket } from './osc.js';
import { openUdp, type UdpSender } from './udp.js';

/** A tenth of a second: ample for a board to answer. One that does not is taken to have no stations file. */
const MOST_POSES_HELD = 12;

/** Sends each of a board's poses on over UDP. For opentrack, read the board with `setup: true`. */
export class Forwarder {
  private world?: WorldKind;
  /** opentrack centres on its first packet, so none goes out before the board has said which way is up. */
  private readonly held: Pose[] = [];

  private constructor(
    private readonly osc?: UdpSender,
    private readonly opentrack?: UdpSender,
  ) {}

  static async open(targets: { osc?: Address; opentrack?: Address }): Promise<Forwarder> {
    const osc = targets.osc && (await openUdp(targets.osc));
    try {
      return new Forwarder(osc, targets.opentrack && (await openUdp(targets.opentrack)));
    } catch (error) {
      await osc?.close();
      throw error;
    }
  }

  onMessage(message: BoardMessage): void {
    if (message.kind === 'setup')
      this.world = message.setup.stations.some((station) => station.worldFromStation) ? 'room' : 'station';
    if (message.kind === 'pose') {
      this.osc?.send(oscPacket(message.pose.pose));
      if (this.held.push(message.pose.pose) >= MOST_POSES_HELD) this.world ??= 'station';
    }
    if (this.world) this.release();
  }

  async close(): Promise<void> {
    this.release();
    await Promise.all([this.osc?.close(), this.opentrack?.close()]);
  }

  private release(): void {
    for (const pose of this.held.splice(0)) this.opentrack?.send(opentrackPacket(pose, this.world));
  }
}
