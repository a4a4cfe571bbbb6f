type Complex = { real: Float64Array; imaginary: Float64Array };

function swap(values: Float64Array, i: number, k: number): void {
  const kept = values[i];
  values[i] = values[k];
  values[k] = kept;
}

/** In place, by radix-2 decimation in time. The length is a power of two. */
function fourierTransform({ real, imaginary }: Complex): void {
  const { length } = real;
  for (let i = 1, reversed = 0; i < length; i++) {
    let bit = length >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed ^= bit;
    if (i >= reversed) continue;
    swap(real, i, reversed);
    swap(imaginary, i, reversed);
  }
  for (let half = 1; half < length; half *= 2) {
    const cosines = new Float64Array(half).map((_, k) => Math.cos((Math.PI * k) / half));
    const sines = new Float64Array(half).map((_, k) => -Math.sin((Math.PI * k) / half));
    for (let start = 0; start < length; start += 2 * half) {
      for (let k = 0, a = start, b = start + half; k < half; k++, a++, b++) {
        const x = real[b] * cosines[k] - imaginary[b] * sines[k];
        const y = real[b] * sines[k] + imaginary[b] * cosines[k];
        real[b] = real[a] - x;
        imaginary[b] = imaginary[a] - y;
        real[a] += x;
        imaginary[a] += y;
      }
    }
  }
}

function spectrum(values: Float64Array, length: number, start: number): Complex {
  const padded = { real: new Float64Array(length), imaginary: new Float64Array(length) };
  padded.real.set(values, start);
  fourierTransform(padded);
  return padded;
}

/** The sum over i of a[i + lag] b[i], for every lag from 1 - b.length to a.length - 1. */
export function crossCorrelation(a: Float64Array, b: Float64Array): Float64Array {
  const lags = a.length + b.length - 1;
  const length = 2 ** Math.ceil(Math.log2(lags));
  const [first, second] = [spectrum(a, length, b.length - 1), spectrum(b, length, 0)];
  // The inverse transform of A conj(B), which is real, is the forward transform of conj(A) B over the length.
  const product = {
    real: first.real.map((x, i) => x * second.real[i] + first.imaginary[i] * second.imaginary[i]),
    imaginary: first.real.map((x, i) => x * second.imaginary[i] - first.imaginary[i] * second.real[i]),
  };
  fourierTransform(product);
  return product.real.subarray(0, lags).map((sum) => sum / length);
}
