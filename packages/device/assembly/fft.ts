/**
 * The negacyclic FFT of degree 4096, in AssemblyScript. src/he/kernel-bound.ts bounds its error.
 *
 * A real polynomial modulo X^4096 + 1 is a complex one modulo X^2048 - i, with its upper half as
 * the imaginary parts. Each of 11 levels splits X^2n - r² into X^n - r and X^n + r. The splits are
 * numbered as a heap. Points lie in pairs: two real parts, then two imaginary parts.
 */
export const DEGREE = 4096;
export const POINTS = DEGREE / 2;
export const PAIR_BYTES = 32;
export const POLYNOMIAL_BYTES = DEGREE * 8;

export function allocate(bytes: i32): i32 {
  return (i32(heap.alloc(bytes + 64)) + 63) & ~63;
}

/** The byte offset of the coefficient of X^power within a polynomial. */
export function placeOf(power: i32): i32 {
  return ((power & (POINTS - 2)) << 4) | ((power >> 11) << 4) | ((power & 1) << 3);
}

/** `placeOf` for four powers. */
export function placesOf(powers: v128): v128 {
  const inSixteens = v128.or(v128.and(powers, i32x4.splat(POINTS - 2)), i32x4.shr_u(powers, 11));
  return v128.or(i32x4.shl(inSixteens, 4), i32x4.shl(v128.and(powers, i32x4.splat(1)), 3));
}

/** The root r of each split: all real parts, then all imaginary parts. */
export const roots = allocate(POLYNOMIAL_BYTES);
const IMAGINARY = POINTS * 8;

function fillRoots(split: i32, halfTurns: f64): void {
  if (split >= POINTS) return;
  store<f64>(roots + split * 8, Math.cos(Math.PI * halfTurns));
  store<f64>(roots + split * 8, Math.sin(Math.PI * halfTurns), IMAGINARY);
  fillRoots(2 * split, halfTurns / 2);
  fillRoots(2 * split + 1, halfTurns / 2 + 0.5);
}
fillRoots(1, 0.25);

export function productRe(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return f64x2.sub(f64x2.mul(aRe, bRe), f64x2.mul(aIm, bIm));
}

export function productIm(aRe: v128, aIm: v128, bRe: v128, bIm: v128): v128 {
  return f64x2.add(f64x2.mul(aRe, bIm), f64x2.mul(aIm, bRe));
}

/** Computes two FFT levels in one pass over memory. The second child's root is i times the first child's. */
function splitInFour(start: i32, quarter: i32, split: i32): void {
  const rRe = v128.load64_splat(roots + split * 8);
  const rIm = v128.load64_splat(roots + split * 8, IMAGINARY);
  const childRe = v128.load64_splat(roots + split * 16);
  const childIm = v128.load64_splat(roots + split * 16, IMAGINARY);
  for (let a = start, end = start + quarter; a < end; a += PAIR_BYTES) {
    const b = a + quarter;
    const c = b + quarter;
    const d = c + quarter;
    const dRe = productRe(v128.load(d), v128.load(d, 16), rRe, rIm);
    const dIm = productIm(v128.load(d), v128.load(d, 16), rRe, rIm);
    const plusRe = f64x2.add(v128.load(b), dRe);
    const plusIm = f64x2.add(v128.load(b, 16), dIm);
    const minusRe = f64x2.sub(v128.load(b), dRe);
    const minusIm = f64x2.sub(v128.load(b, 16), dIm);
    const upperRe = productRe(plusRe, plusIm, childRe, childIm);
    const upperIm = productIm(plusRe, plusIm, childRe, childIm);
    const lowerRe = productRe(minusRe, minusIm, childRe, childIm);
    const lowerIm = productIm(minusRe, minusIm, childRe, childIm);
    const cRe = productRe(v128.load(c), v128.load(c, 16), rRe, rIm);
    const cIm = productIm(v128.load(c), v128.load(c, 16), rRe, rIm);
    const aRe = v128.load(a);
    const aIm = v128.load(a, 16);
    v128.store(a, f64x2.add(f64x2.add(aRe, cRe), upperRe));
    v128.store(b, f64x2.sub(f64x2.add(aRe, cRe), upperRe));
    v128.store(a, f64x2.add(f64x2.add(aIm, cIm), upperIm), 16);
    v128.store(b, f64x2.sub(f64x2.add(aIm, cIm), upperIm), 16);
    v128.store(c, f64x2.sub(f64x2.sub(aRe, cRe), lowerIm));
    v128.store(d, f64x2.add(f64x2.sub(aRe, cRe), lowerIm));
    v128.store(c, f64x2.add(f64x2.sub(aIm, cIm), lowerRe), 16);
    v128.store(d, f64x2.sub(f64x2.sub(aIm, cIm), lowerRe), 16);
  }
}

function firsts(left: v128, right: v128): v128 {
  return v128.shuffle<f64>(left, right, 0, 2);
}

function seconds(left: v128, right: v128): v128 {
  return v128.shuffle<f64>(left, right, 1, 3);
}

/** The forward transform, in place. The points come out in an order that only `inverse` needs to know. */
export function forward(polynomial: i32): void {
  for (let splits = 1, size = POLYNOMIAL_BYTES; size > PAIR_BYTES; splits <<= 2, size >>= 2) {
    for (let index = 0; index < splits; index++)
      splitInFour(polynomial + index * size, size >> 2, splits + index);
  }
  // The last level splits within pairs, so it takes two splits at once, one in each lane.
  for (let at = polynomial, root = roots + POINTS * 4; root < roots + IMAGINARY; at += 64, root += 16) {
    const aRe = firsts(v128.load(at), v128.load(at, 32));
    const aIm = firsts(v128.load(at, 16), v128.load(at, 48));
    const bRe = seconds(v128.load(at), v128.load(at, 32));
    const bIm = seconds(v128.load(at, 16), v128.load(at, 48));
    const turnedRe = productRe(bRe, bIm, v128.load(root), v128.load(root, IMAGINARY));
    const turnedIm = productIm(bRe, bIm, v128.load(root), v128.load(root, IMAGINARY));
    v128.store(at, f64x2.add(aRe, turnedRe));
    v128.store(at, f64x2.add(aIm, turnedIm), 16);
    v128.store(at, f64x2.sub(aRe, turnedRe), 32);
    v128.store(at, f64x2.sub(aIm, turnedIm), 48);
  }
}

function join(a: i32, b: i32, rRe: v128, rIm: v128): void {
  const gapRe = f64x2.sub(v128.load(a), v128.load(b));
  const gapIm = f64x2.sub(v128.load(a, 16), v128.load(b, 16));
  v128.store(a, f64x2.add(v128.load(a), v128.load(b)));
  v128.store(a, f64x2.add(v128.load(a, 16), v128.load(b, 16)), 16);
  v128.store(b, productRe(gapRe, gapIm, rRe, f64x2.neg(rIm)));
  v128.store(b, productIm(gapRe, gapIm, rRe, f64x2.neg(rIm)), 16);
}

/** Undoes `forward`, except that the result is multiplied by `POINTS`. */
export function inverse(polynomial: i32): void {
  for (let at = polynomial, root = roots + POINTS * 4; root < roots + IMAGINARY; at += 64, root += 16) {
    join(at, at + PAIR_BYTES, v128.load(root), v128.load(root, IMAGINARY));
    for (let part = at; part < at + PAIR_BYTES; part += 16) {
      const left = v128.load(part);
      const right = v128.load(part, PAIR_BYTES);
      v128.store(part, firsts(left, right));
      v128.store(part, seconds(left, right), PAIR_BYTES);
    }
  }
  for (let splits = POINTS / 4, half = PAIR_BYTES; splits > 0; splits >>= 1, half <<= 1) {
    for (let index = 0; index < splits; index++) {
      const rRe = v128.load64_splat(roots + (splits + index) * 8);
      const rIm = v128.load64_splat(roots + (splits + index) * 8, IMAGINARY);
      const start = polynomial + 2 * index * half;
      for (let at = start; at < start + half; at += PAIR_BYTES) join(at, at + half, rRe, rIm);
    }
  }
}
