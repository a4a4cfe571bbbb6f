import type { SlotReport } from '../../model/board-messages.js';
import type { StationDescription } from '../../model/tracking.js';

/** Names each station's frame once: by its id if that is known when the station is first placed, and else by its slot. */
export class StationNames {
  flashed: readonly StationDescription[] = [];
  private readonly byId = new Map<string, string>();
  /** The latest name in each slot, and whose it is. */
  private readonly bySlot = new Map<number, { name: string; id?: string }>();

  of({ slot, key, id: heard }: SlotReport): string {
    const id = heard ?? this.flashed.find((station) => station.key === key)?.id;
    const before = this.bySlot.get(slot);
    const same = before && (id === undefined || before.id === undefined);
    const name = this.byId.get(id ?? '') ?? (same ? before.name : `station_${id ?? slot}`);
    if (id !== undefined) this.byId.set(id, name);
    this.bySlot.set(slot, { name, id: id ?? before?.id });
    return name;
  }
}
