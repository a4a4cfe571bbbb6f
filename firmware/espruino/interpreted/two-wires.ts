import type { Play } from '../inputs/ts4231.js';

/** Each step takes about a millisecond, where the native engine takes a microsecond. */
export const playInterpreted: Play = (sequence, envelope, data) => {
  let bits = 0;
  for (const step of sequence) {
    const pin = new Pin('Eex'.indexOf(step) < 0 ? data : envelope);
    if (step === 'r') bits = bits * 2 + digitalRead(pin);
    else if (step > 'r') pinMode(pin, 'input');
    else {
      digitalWrite(pin, +(step < 'a'));
      pinMode(pin, 'output');
    }
  }
  return bits;
};
