// Tells the kinds of recording apart by their content.
import { InputError } from '../../errors.js';
import type { LightSource } from '../../model/light-source.js';
import type { Input } from '../io/input.js';
import { headText, looksLikeText, refuseKnownKind } from '../io/text.js';
import { isMcap } from '../mcap/format.js';
import { nearestForm } from '../table/header.js';
import { ANGLES, openAngles } from './angles.js';
import { looksLikeDeckBytes, openDeckBytes } from './deck.js';
import { LIBSURVIVE_LINE, openLibsurvive } from './libsurvive.js';
import { analyserChannels, openAnalyser } from './lines/logic-analyser.js';
import { openReceiverLines, RECEIVER_LINES } from './lines/receiver-lines.js';
import type { LightOptions } from './options.js';
import { hasTimeUnits, openPulses, PULSES, TIMED_PULSES } from './pulses.js';
import { openPdLines, openTicks, PD_LINE, TICKS } from './vrduino.js';

/** What a VRduino prints while it has no pose. */
const VRDUINO_LINE = /^(BS|NP|QC)( -?[\d.]+){3}/m;

const KINDS =
  'pulses (timestamp,sensor,length), angles (t_us,sensor,station,sweep,angle), VRduino ticks (h0,v0,...,h3,v3) or ' +
  "PD lines, receiver lines (t_ns,sensor,line,level), a logic analyser's export (a time and a column a channel), " +
  'a libsurvive .rec, Lighthouse deck bytes, or an MCAP file from pharos record';

export async function openLight(input: Input, options: LightOptions): Promise<LightSource> {
  if (isMcap(input)) return (await import('../mcap/replay.js')).openMcap(input, options);
  if (looksLikeDeckBytes(input)) return openDeckBytes(input);
  const text = headText(input);
  if (LIBSURVIVE_LINE.test(text)) return openLibsurvive(input, options);
  const pulses = hasTimeUnits(text) ? TIMED_PULSES : PULSES;
  const form = looksLikeText(input) ? nearestForm(text, [pulses, ANGLES, TICKS, RECEIVER_LINES]) : undefined;
  if (form === pulses) return openPulses(input, options);
  if (form === RECEIVER_LINES) return openReceiverLines(input, options);
  if (form === ANGLES) return openAngles(input, options);
  if (form === TICKS) return openTicks(input, options);
  const channels = analyserChannels(text);
  if (channels) return openAnalyser(input, channels, options);
  if (PD_LINE.test(text) || VRDUINO_LINE.test(text)) return openPdLines(input, options);
  refuseKnownKind(input);
  throw new InputError(`${input.name} is no recording of Lighthouse light. Give ${KINDS}.`);
}
