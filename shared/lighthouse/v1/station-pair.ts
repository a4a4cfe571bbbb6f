import { Crc32 } from '../../math/crc32.js';
import { abs, Int, Real } from '../../math/numeric.js';
import { LightCounters } from '../light-counters.js';
import { OOTX_FRAME, OOTX_ID, OOTX_NOTHING } from '../ootx.js';
import { findStation, StationTable } from '../station.js';
import { applyBroadcast, broadcastId } from '../station-info.js';
import { Flash } from './flash.js';
import { CODE_AXIS, CODE_SKIP } from './flash-code.js';
import { FlashTrain } from './flash-train.js';
import { RhythmFinder } from './rhythm-finder.js';

/** From the first flash of a pair to the second: 19500 to 20000 on real stations. */
const PAIR_GAP_TICKS: Real = 20000;
const DRIFT_TICKS: Real = 5000;
const MODE_B: Int = 1;

/** Decides which of the two version 1 stations a flash is from, so that each keeps its slot. */
export class StationPair {
  readonly one: FlashTrain;
  readonly other: FlashTrain;
  private readonly table: StationTable;
  private readonly counters: LightCounters;
  private readonly finder: RhythmFinder = new RhythmFinder();
  /** The slot of the station that flashes first; -1 until known. */
  private leadingSlot: Int = -1;
  /** After `claim` has returned true. */
  claimant: FlashTrain;

  constructor(table: StationTable, counters: LightCounters) {
    const crc: Crc32 = new Crc32();
    const one: FlashTrain = new FlashTrain(0, crc);
    this.table = table;
    this.counters = counters;
    this.one = one;
    this.other = new FlashTrain(1, crc);
    this.claimant = one;
  }

  /** Whether the flash is a station's, be it one that was expected or one that has just been found. */
  claim(flash: Flash): boolean {
    this.claimant = this.one.expects(flash) ? this.one : this.other;
    if (this.claimant.expects(flash)) return true;
    if (!this.finder.add(flash) || !this.assign(flash)) return false;
    this.claimant.lock(this.finder, flash);
    return true;
  }

  /** Passes on a data bit. The id that the bits spell has the last word on who is who. */
  hear(train: FlashTrain, bit: Int): void {
    const event: Int = train.ootx.push(bit);
    if (event === OOTX_NOTHING) return;
    const id: Int = broadcastId(train.ootx);
    const home: Int = findStation(this.table.slots, id);
    if (event === OOTX_FRAME || (event === OOTX_ID && (home >= 0 || findStation(this.table.known, id) >= 0))) {
      this.settle(train, home);
    }
    applyBroadcast(this.table, this.counters, train.slot, train.ootx, event);
    if (event !== OOTX_FRAME) return;
    const leads: boolean = this.table.slots[train.slot].mode === MODE_B || !train.takesTurns();
    this.table.setKey(train.slot, leads ? 0 : 1);
    if (train.takesTurns()) this.leadingSlot = leads ? train.slot : 1 - train.slot;
  }

  partnerOf(train: FlashTrain): FlashTrain {
    return train === this.one ? this.other : this.one;
  }

  private isUsed(train: FlashTrain): boolean {
    return this.table.slots[train.slot].version !== 0;
  }

  /** Chooses the claimant for a new rhythm. False if it cannot be a station's. */
  private assign(flash: Flash): boolean {
    const fresh: FlashTrain = this.other.missed < this.one.missed ? this.other : this.one;
    const stale: FlashTrain = this.partnerOf(fresh);
    this.claimant = fresh;
    if (fresh.isPredicted()) {
      const sameAxis: boolean = (flash.code() & CODE_AXIS) === fresh.axis;
      const ahead: Real = -flash.ticksAfter(fresh.due);
      if (sameAxis && abs(ahead) < DRIFT_TICKS) return true;
      // A flash just after the fresh station's finds that train waiting for its next one, half a turn later.
      const gap: Real = sameAxis ? ahead : fresh.turn * flash.scale * 0.5 - ahead;
      if (abs(gap - PAIR_GAP_TICKS) < DRIFT_TICKS) return this.joinPartner(stale, sameAxis);
      if (fresh.missed < 2) return false;
    }
    this.startOver(fresh, ((flash.code() | this.finder.firstCode) & CODE_SKIP) !== 0);
    return true;
  }

  /** The new rhythm flashes just before or after a known one. Their order tells the two apart. */
  private joinPartner(train: FlashTrain, leads: boolean): boolean {
    if (train.missed < 2 || this.table.slots.length < 2) return false;
    const partner: FlashTrain = this.partnerOf(train);
    const sameOrder: boolean = (leads ? train.slot : partner.slot) === this.leadingSlot;
    this.claimant = train;
    if (!partner.recognised && this.leadingSlot >= 0) {
      if (!sameOrder) this.exchangeSlots();
      partner.recognised = true;
      train.ootx.reset();
    } else if (!sameOrder && this.isUsed(train)) {
      this.doubt(train);
      return true;
    }
    if (!this.isUsed(train)) this.table.occupy(train.slot, 1, -1);
    train.recognised = partner.recognised;
    if (!train.recognised) return true;
    this.leadingSlot = leads ? train.slot : partner.slot;
    this.table.setKey(this.leadingSlot, 0);
    this.table.setKey(1 - this.leadingSlot, 1);
    return true;
  }

  /** The new rhythm has no relation to the old: the time has jumped, a station has restarted, or it was long dark. */
  private startOver(train: FlashTrain, takesTurns: boolean): void {
    const partner: FlashTrain = this.partnerOf(train);
    const hasPartner: boolean = this.table.slots.length > 1 && this.isUsed(partner);
    if (!this.isUsed(train)) this.table.occupy(train.slot, 1, -1);
    else if (hasPartner || (takesTurns && !train.isPredicted())) this.doubt(train);
    if (!takesTurns && train.recognised) this.table.setKey(train.slot, 0);
    partner.forget();
  }

  /** Its sweeps wait for its id. If no id was ever heard there is nothing to compare, and the slot starts afresh. */
  private doubt(train: FlashTrain): void {
    train.ootx.reset();
    train.recognised = this.table.slots[train.slot].id === 0 && this.leadingSlot < 0;
    if (train.recognised) this.table.occupy(train.slot, 1, -1);
  }

  /** The train has told its id, which is that of slot `home`, or new if that is -1. */
  private settle(train: FlashTrain, home: Int): void {
    const partner: FlashTrain = this.partnerOf(train);
    // A newcomer leaves alone the slot of a station that may yet return.
    const makesWay: boolean =
      home < 0 && !train.recognised && this.table.slots.length > 1 && this.table.slots[partner.slot].id === 0;
    if (home === partner.slot || (makesWay && partner.missed > 1)) {
      this.exchangeSlots();
      if (!this.isUsed(train)) this.table.occupy(train.slot, 1, -1);
      if (train.recognised) {
        this.table.slots[0].epoch++;
        this.table.slots[1].epoch++;
      }
    }
    train.recognised = true;
  }

  private exchangeSlots(): void {
    this.one.slot ^= 1;
    this.other.slot ^= 1;
  }
}
