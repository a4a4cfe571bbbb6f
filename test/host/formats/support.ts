import { inputFrom } from '../../../host/formats/io/input.js';

/** Text or bytes as an input called `sample`, arriving in chunks of `size` bytes. */
export function sample(content, size = 65536) {
  const bytes = Buffer.from(content);
  const starts = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) => index * size);
  return inputFrom(
    'sample',
    starts.map((start) => bytes.subarray(start, start + size)),
  );
}

/** `options` for a reader, and the warnings that it gives. */
export function listening(options = {}) {
  const warnings = [];
  return { warnings, options: { ...options, warn: (text) => warnings.push(text) } };
}
