import { KNOWN_ANSWER_VERSION_2 } from '../../program/known-case.js';
import { startDeckInput } from '../inputs/deck-input.js';
import { publish } from '../module.js';
import { nativeEngine } from '../native-engine.js';

publish(nativeEngine([startDeckInput], KNOWN_ANSWER_VERSION_2));
