import { KNOWN_ANSWER_VERSION_2 } from '../../program/known-case.js';
import { startSampling } from '../inputs/sampling.js';
import { startPinInput } from '../inputs/timer-input.js';
import { publish } from '../module.js';
import { nativeEngine } from '../native-engine.js';

publish(nativeEngine([startPinInput, startSampling], KNOWN_ANSWER_VERSION_2));
