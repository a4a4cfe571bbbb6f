import type { Vector } from '../math/vector.js';
import type { BoardMessage } from './board-messages.js';
import type { StationDescription } from './tracking.js';

/** `station`: y is up, and the user faces +z, towards the station. `room`: z is up, and the user faces +x. */
export type WorldKind = 'station' | 'room';

/** The frame that poses are given in. */
export interface World {
  kind: WorldKind;
  /** The true vertical in it, of any length. A station tells it some seconds after it is first seen. */
  up?: Vector;
  /** The mode that a station broadcasts. */
  mode?: number;
  /** Equal for two boards when their poses are in one frame. */
  identity?: string;
}

export function roomWorld(stations: readonly StationDescription[]): World {
  const places = stations.flatMap(
    ({ worldFromStation }) => worldFromStation?.map((part) => part.toFixed(4)).join() ?? [],
  );
  return { kind: 'room', up: [0, 0, 1], identity: places.sort().join(' ') };
}

export function stationWorld(station?: StationDescription & { mode?: number }): World {
  return { kind: 'station', up: station?.up, mode: station?.mode, identity: station?.id };
}

/** What a board's world is known to be once it has said this. */
export function worldAfter(world: World, message: BoardMessage): World {
  if (message.kind === 'setup') {
    const { stations } = message.setup;
    if (stations.some(({ worldFromStation }) => worldFromStation)) return roomWorld(stations);
    return world.kind === 'station' ? world : stationWorld();
  }
  if (message.kind !== 'status' || world.kind === 'room') return world;
  return stationWorld(message.status.stations.find(({ slot }) => slot === message.status.world));
}

/** Watches whether several boards give their poses in one frame. */
export class WorldCheck {
  private readonly worlds = new Map<string | undefined, World>();
  private told = false;

  /** The warning, once. */
  about(board: string | undefined, message: BoardMessage): string | undefined {
    if (this.told || (message.kind !== 'setup' && message.kind !== 'status')) return undefined;
    const world = worldAfter(this.worlds.get(board) ?? stationWorld(), message);
    this.worlds.set(board, world);
    const other = [...this.worlds].find(
      ([, { identity }]) => identity && world.identity && identity !== world.identity,
    );
    if (!other) return undefined;
    this.told = true;
    return `${other[0]} and ${board} may not share a world frame, since they do not have the same stations. Flash every board with the same stations file.`;
  }
}
