import type { Duplex } from 'node:stream';
import { distance } from '../../math/vector.js';
import type { RigDescription, StationDescription } from '../../model/tracking.js';
import type { Scene } from '../../simulate/lighthouse/index.js';
import type { ImuChipName } from '../imu/chips.js';
import { type Act, acting, ROOM_MARKS, twisting } from './room.js';
import { openVirtualBoard } from './virtual-board.js';
import { virtualSpeed } from './virtual-ports.js';

/** The virtual board as `pharos setup` meets it: it keeps what is stored on it, and its owner does as asked. */
export class RoomBoard {
  readonly name = 'the virtual board';
  readonly taped = distance(ROOM_MARKS[0], ROOM_MARKS[1]);
  private rig?: RigDescription;
  private stations: readonly StationDescription[] = [];

  constructor(
    private readonly room: Scene,
    private readonly imu?: ImuChipName,
  ) {}

  async store(rig: RigDescription | undefined, stations: readonly StationDescription[]): Promise<void> {
    this.rig = rig ?? this.rig;
    this.stations = stations;
  }

  portFor(act: Act): () => Duplex {
    const { room, rig, stations, imu } = this;
    const scene = acting(imu ? twisting(room) : room, act);
    return () => openVirtualBoard({ scene, rig, stations, imu, speed: virtualSpeed() });
  }
}
