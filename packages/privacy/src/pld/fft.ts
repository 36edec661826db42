/** A plain radix-2 transform, kept here because the accountant needs a proven bound on its rounding. */

/**
 * Bounds each output's error, as a multiple of the sum of the inputs' magnitudes. An input reaches an output
 * by one path, with a twiddle, a product and a sum at each level: under 16 half-ulps in all.
 */
export function fftError(size: number): number {
  return 8 * Number.EPSILON * Math.log2(size);
}

// Level `half` has its twiddles from index 2·half, cosine then sine. Each is computed directly, since a
// recurrence would pile up error.
let twiddles = new Float64Array(0);

function twiddlesFor(size: number): Float64Array {
  if (twiddles.length >= 2 * size) return twiddles;
  const table = new Float64Array(2 * size);
  table.set(twiddles);
  for (let half = Math.max(1, twiddles.length / 2); half < size; half *= 2)
    for (let k = 0; k < half; k++) {
      table[2 * (half + k)] = Math.cos((Math.PI * k) / half);
      table[2 * (half + k) + 1] = Math.sin((Math.PI * k) / half);
    }
  return (twiddles = table);
}

// `fft` and `inverseFft` work in place on interleaved real and imaginary parts. Products of spectra do not
// care about order, so the spectrum stays bit-reversed.

export function fft(data: Float64Array): void {
  const table = twiddlesFor(data.length / 2);
  for (let gap = data.length >> 1; gap >= 2; gap >>= 1)
    for (let block = 0; block < data.length; block += 2 * gap)
      for (let a = block, t = gap; a < block + gap; a += 2, t += 2) {
        const b = a + gap;
        const re = data[a] - data[b];
        const im = data[a + 1] - data[b + 1];
        data[a] += data[b];
        data[a + 1] += data[b + 1];
        data[b] = re * table[t] + im * table[t + 1];
        data[b + 1] = im * table[t] - re * table[t + 1];
      }
}

/** Undoes `fft`, except that the result is multiplied by the size. */
export function inverseFft(data: Float64Array): void {
  const table = twiddlesFor(data.length / 2);
  for (let gap = 2; gap < data.length; gap <<= 1)
    for (let block = 0; block < data.length; block += 2 * gap)
      for (let a = block, t = gap; a < block + gap; a += 2, t += 2) {
        const b = a + gap;
        const re = data[b] * table[t] - data[b + 1] * table[t + 1];
        const im = data[b + 1] * table[t] + data[b] * table[t + 1];
        data[b] = data[a] - re;
        data[b + 1] = data[a + 1] - im;
        data[a] += re;
        data[a + 1] += im;
      }
}
