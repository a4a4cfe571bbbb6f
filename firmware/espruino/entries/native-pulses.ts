import { KNOWN_ANSWER_VERSION_1 } from '../../program/known-case.js';
import { startPinInput } from '../inputs/timer-input.js';
import { publish } from '../module.js';
import { nativeEngine } from '../native-engine.js';

publish(nativeEngine([startPinInput], KNOWN_ANSWER_VERSION_1));
