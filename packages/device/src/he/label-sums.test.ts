import fc from "fast-check";
import { expect, test } from "vitest";
import { FAST, sweep } from "../../../../test/support/fast.ts";
import { inlineWorkers, runDevice, tagged } from "../../../../test/support/mesh.ts";
import { UNEVEN, noise, times, unevenness } from "../../../../test/support/pooled.ts";
import { sealSums } from "../../../../test/support/seal-sums.ts";
import { answerGroups, prepareBlocks } from "./evaluator.ts";
import { BLOCKS_PER_FLUSH } from "./kernel-bound.ts";
import { preparedBytes } from "./kernel.ts";
import { blankCiphertext, decryptSums, encryptLabels, generateKeys, restoreAnswer } from "./key-holder.ts";
import { requestLabelSums, serveLabelSums } from "./label-sums.ts";
import {
  BLOCK_BYTES,
  CIPHERTEXT_HEADER_BYTES,
  DEGREE,
  FLOOD_BITS,
  FRESH_NOISE,
  LABEL_PARAMETERS,
  MAX_LABEL_ROWS,
  PLAINTEXT_HEADER_BYTES,
  PLAIN_MODULUS,
  PRIMES,
  WORST_NOISE,
  answerBytes,
  packingFor,
  packingWithStride,
  residuesPerSum,
} from "./parameters.ts";
import { answersAsLabelsArrive } from "./schedule.ts";
import { withSeal } from "./seal.ts";

const [P0, P1] = PRIMES.map(BigInt);
const [Q, T] = [P0 * P1, BigInt(PLAIN_MODULUS)];
/** The byte after SEAL's header and the id of the parameters. */
const NTT_FLAG = 48;

function run(labels, columns, lean = false) {
  const bins = columns.reduce((sum, { binCount }) => sum + binCount, 0);
  return runDevice(["bank", "telco"], (runtime) =>
    runtime.me === "bank"
      ? requestLabelSums(runtime, "telco", labels, bins)
      : serveLabelSums({ ...runtime, workers: { ...runtime.workers, lean } }, "declared", "bank", columns),
  );
}

function plainSums(labels, { bins, binCount }) {
  const sums = times(binCount, () => 0);
  labels.forEach((label, row) => (sums[bins[row]] += label));
  return sums;
}

const power = (base, exponent, modulus) =>
  exponent === 0n
    ? 1n
    : (power((base * base) % modulus, exponent / 2n, modulus) * (exponent % 2n ? base : 1n)) % modulus;
const INVERSE = power(P0, P1 - 2n, P1);

/** Coefficient `at` of a serialised ciphertext's c0 or c1, modulo q. */
function coefficient(ciphertext, polynomial, at) {
  const [low, high] = [0, 1].map((level) =>
    Buffer.from(ciphertext.buffer, ciphertext.byteOffset).readBigUInt64LE(
      CIPHERTEXT_HEADER_BYTES + 8 * ((2 * polynomial + level) * DEGREE + at),
    ),
  );
  return low + P0 * (((((high - low) * INVERSE) % P1) + P1) % P1);
}

/** An answer as its key holder decrypts it. */
const restored = (answer, stride) =>
  withSeal(LABEL_PARAMETERS, (scope) => restoreAnswer(answer, stride, blankCiphertext(scope)));

/** Every coefficient that a serialised ciphertext decrypts to. */
const decryptAll = (keys, ciphertext) =>
  withSeal(LABEL_PARAMETERS, (scope) => {
    const plain = scope.own(scope.seal.PlainText());
    scope.decryptor(keys).decrypt(scope.load(scope.own(scope.seal.CipherText()), ciphertext), plain);
    const words = Buffer.concat([scope.save(plain).subarray(PLAINTEXT_HEADER_BYTES)], 8 * DEGREE);
    return times(DEGREE, (at) => words.readUInt32LE(8 * at));
  });

/** What a curious key holder would compute: the exact noise of the top `count` coefficients. */
async function noiseOf(keys, ciphertext, count) {
  // Decrypting (0, q/t) gives the secret key's coefficients.
  const probe = Buffer.from(ciphertext).fill(0, CIPHERTEXT_HEADER_BYTES);
  [P0, P1].forEach((prime, level) =>
    probe.writeBigUInt64LE((Q / T) % prime, CIPHERTEXT_HEADER_BYTES + 8 * (2 + level) * DEGREE),
  );
  const secret = (await decryptAll(keys, probe)).map((value) =>
    BigInt(value > 1 ? value - PLAIN_MODULUS : value),
  );
  const c1 = times(DEGREE, (at) => coefficient(ciphertext, 1, at));
  return times(count, (index) => {
    const at = DEGREE - count + index;
    let phase = coefficient(ciphertext, 0, at);
    for (let k = 0; k < DEGREE; k++)
      phase += k <= at ? secret[k] * c1[at - k] : -secret[k] * c1[DEGREE + at - k];
    const scaled = (((phase * T) % Q) + Q) % Q;
    return Number(scaled > Q / 2n ? scaled - Q : scaled) / PLAIN_MODULUS;
  });
}

test("sums are exact for any shape, with empty bins and one-class labels among them", async () => {
  const shape = fc.record({
    rows: fc.oneof(fc.integer({ min: 1, max: 9000 }), fc.constantFrom(1, DEGREE, DEGREE + 1)),
    rate: fc.constantFrom(0, 0.3, 1),
    widths: fc.array(
      fc.record({ binCount: fc.integer({ min: 1, max: 40 }), used: fc.constantFrom(0, 0.2, 1) }),
      { minLength: 1, maxLength: 3 },
    ),
  });
  await fc.assert(
    fc.asyncProperty(shape, async ({ rows, rate, widths }) => {
      const labels = Uint8Array.from(times(rows, (row) => noise(row) < rate));
      const columns = widths.map(({ binCount, used }, index) => ({
        binCount,
        bins: (index % 2 ? Uint16Array : Uint8Array).from(
          times(rows, (row) => noise(index, row) * binCount * used),
        ),
      }));
      expect((await run(labels, columns)).results.bank).toEqual(
        columns.flatMap((column) => plainSums(labels, column)),
      );
    }),
    { numRuns: sweep(10) },
  );
});

test.each([
  [1, [2]],
  [70_000, [11, 300, 1]],
  [FAST ? 40_000 : 400_000, [3, 11]],
])("shards give the same sums, for %i rows and bins of %j", async (rows, widths) => {
  const labels = Uint8Array.from({ length: rows }, (_, row) => row % 7 < 2);
  const columns = widths.map((binCount) => ({
    binCount,
    bins: Uint16Array.from({ length: rows }, (_, row) => ((row * row) % 1009) % binCount),
  }));
  const { results, tasks } = await run(labels, columns, true);
  expect(results.bank).toEqual(columns.flatMap((column) => plainSums(labels, column)));
  expect(new Set(tasks.map(({ task }) => task))).toEqual(
    new Set(["generateKeys", "encryptLabels", "sumShard", "concealSums", "decryptSums"]),
  );
});

test("up to ten million positive rows in one bin count exactly, beside an empty bin; more are refused", async () => {
  const all = (rows) => run(new Uint8Array(rows).fill(1), [{ binCount: 2, bins: new Uint16Array(rows) }]);
  const rows = FAST ? 100_000 : 10_000_000;
  expect((await all(rows)).results.bank).toEqual([rows, 0]);
  await expect(all(10_000_001)).rejects.toMatchObject({ code: "over-limit" });
});

test("the flood is 40 bits above the worst noise, and decryption still has room", () => {
  expect(2 ** FLOOD_BITS / WORST_NOISE).toBeGreaterThanOrEqual(2 ** 40);
  expect(2 ** FLOOD_BITS + WORST_NOISE).toBeLessThan(0.9 * Number(Q / (2n * T)));
  expect(PLAIN_MODULUS).toBeGreaterThan(MAX_LABEL_ROWS);
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: MAX_LABEL_ROWS }),
      fc.integer({ min: 1, max: 5e7 }),
      (rows, bins) => rows * packingFor(rows, bins).stride <= MAX_LABEL_ROWS,
    ),
  );
});

test("the label holder decrypts the bin counts, and otherwise uniform numbers", async () => {
  const labels = Uint8Array.from(times(6000, (row) => noise(row) < 0.2));
  const column = { binCount: 10, bins: Uint16Array.from(times(6000, (row) => row % 9)) };
  const { received, tasks } = await run(labels, [column]);
  expect(new Set(received.bank.map(({ tag }) => tag))).toEqual(new Set(["confirm", "he/sums", "end"]));

  const keys = tasks.find(({ task }) => task === "generateKeys").output;
  const { stride, groups } = packingFor(6000, 10);
  const answers = Buffer.concat(tagged(received.bank, "he/sums"));
  // There is no room for any coefficient of c0 but the answers'.
  expect(answers.length).toBe(groups * PRIMES.length * (DEGREE + stride) * 6);
  const everything = [];
  for (let at = 0; at < answers.length; at += answerBytes(stride))
    everything.push(...(await decryptAll(keys, await restored(answers.subarray(at), stride))));
  const isAnswer = (_, at) => at % DEGREE >= DEGREE - stride;
  expect(everything.filter(isAnswer).slice(0, 10)).toEqual(plainSums(labels, column));
  expect(
    unevenness(everything.filter((...item) => !isAnswer(...item)).map((value) => value / PLAIN_MODULUS)),
  ).toBeLessThan(UNEVEN);

  // The feature holder gets a public key and ciphertext, and no part of the secret key.
  const view = Buffer.concat(["he/public-key", "he/labels"].flatMap((tag) => tagged(received.telco, tag)));
  expect(view.includes(Buffer.from(keys.secretKey.subarray(-32)))).toBe(false);
  const [block] = tagged(received.telco, "he/labels");
  expect(unevenness(times(DEGREE, (at) => Number(coefficient(block, 0, at)) / Number(Q)))).toBeLessThan(
    UNEVEN,
  );
});

test("before concealment the noise and the other coefficients betray membership; after it they do not", async () => {
  const [rows, stride] = [2048, 256];
  const packing = packingWithStride(rows, stride, stride);
  const keys = await generateKeys(LABEL_PARAMETERS);
  const blocks = await encryptLabels({
    keys,
    packing,
    labels: Uint8Array.from(times(rows, (row) => row % 2)),
  });
  const prepared = new Uint8Array(packing.blocks * preparedBytes());
  await prepareBlocks({ blocks, prepared });
  const request = (bins) => ({ packing, groups: [[{ bins, shift: 0 }]] });
  const concealed = async (wanted) => {
    const sums = new Float64Array(residuesPerSum(stride));
    const answer = await answerGroups({
      ...wanted,
      publicKey: keys.publicKey,
      prepared,
      firstBlock: 0,
      sums,
    });
    return restored(answer, stride);
  };
  // Bin `stride` lies outside the group, so these put no row, one row and all rows in it.
  const outside = new Uint16Array(rows).fill(stride);
  const [none, one, all] = [outside, outside.with(5, 0), outside.map((_, row) => row % stride)].map(request);
  const size = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);

  const [[rawOne], [rawAll]] = [await sealSums({ ...one, blocks }), await sealSums({ ...all, blocks })];
  const [quiet, loud] = [await noiseOf(keys, rawOne, stride), await noiseOf(keys, rawAll, stride)];
  expect(Math.max(...quiet.map(Math.abs))).toBeLessThanOrEqual(FRESH_NOISE);
  expect(size(loud)).toBeGreaterThan(10 * size(quiet));
  expect(unevenness((await decryptAll(keys, rawOne)).map((value) => value / PLAIN_MODULUS))).toBeGreaterThan(
    100 * UNEVEN,
  );

  for (const wanted of [none, one, all]) {
    const flooded = await noiseOf(keys, await concealed(wanted), stride);
    expect(Math.abs(size(flooded) / (2 ** FLOOD_BITS / Math.sqrt(3)) - 1)).toBeLessThan(0.25);
  }

  const others = (await decryptAll(keys, await concealed(one))).slice(0, -stride);
  expect(unevenness(others.map((value) => value / PLAIN_MODULUS))).toBeLessThan(UNEVEN);

  // Without re-randomising, c1 would be a fixed function of the membership.
  const c1 = (ciphertext) => times(8, (at) => coefficient(ciphertext, 1, at));
  expect(new Set([rawOne, await concealed(one), await concealed(one)].flatMap(c1)).size).toBe(24);
});

test.skipIf(FAST)(
  "sums start while labels are still on their way, and answers go in several messages",
  async () => {
    const [rows, binCount] = [33_000, 2000];
    const labels = Uint8Array.from(times(rows, (row) => noise(row) < 0.5));
    const column = { binCount, bins: new Uint16Array(new SharedArrayBuffer(2 * rows)) };
    column.bins.set(times(rows, (row) => noise(1, row) * binCount));
    const { blocks } = packingFor(rows, binCount);
    expect(blocks).toBeGreaterThan(BLOCKS_PER_FLUSH);

    let sent = 0;
    let startSumming;
    const summing = new Promise((resolve) => (startSumming = resolve));
    const { results, received } = await runDevice(["bank", "telco"], (runtime) => {
      // The last labels are held back until the feature holder is summing earlier ones.
      const send = async (to, type, value) => {
        if (type.tag === "he/labels" && (sent += value.length) === blocks * BLOCK_BYTES) await summing;
        return runtime.send(to, type, value);
      };
      const run = (task, input) => {
        if (task === "sumBins") startSumming();
        return runtime.workers.run(task, input);
      };
      return runtime.me === "bank"
        ? requestLabelSums({ ...runtime, send }, "telco", labels, binCount)
        : serveLabelSums({ ...runtime, workers: { threads: 2, run } }, "declared", "bank", [column]);
    });
    expect(results.bank).toEqual(plainSums(labels, column));
    expect(tagged(received.bank, "he/sums").length).toBeGreaterThan(1);
  },
);

test("with more batches than can be open at once, none sees the sums of another", async () => {
  const labels = Uint8Array.from(times(50, (row) => noise(row) < 0.5));
  const column = { binCount: 40, bins: Uint8Array.from(times(50, (row) => row % 40)) };
  const keys = await generateKeys(LABEL_PARAMETERS);
  const packing = packingWithStride(50, 40, 1);
  // So many threads make each group a batch.
  const batches = answersAsLabelsArrive({ ...inlineWorkers(), threads: 40 }, [column], {
    packing,
    publicKey: keys.publicKey,
    receiveLabels: () => encryptLabels({ keys, packing, labels }),
  });
  const sums = [];
  for await (const answers of batches) sums.push(await decryptSums({ keys, stride: 1, answers }));
  expect(sums).toEqual(plainSums(labels, column).map((sum) => [sum]));
});

test.each([
  ["he/public-key", "garbled", (bytes) => bytes.fill(7)],
  ["he/labels", "garbled", (bytes) => bytes.fill(7)],
  ["he/labels", "with a residue out of range", (bytes) => bytes.fill(255, 1000, 1008)],
  ["he/labels", "in NTT form", (bytes) => bytes.fill(1, NTT_FLAG, NTT_FLAG + 1)],
  ["he/labels", "too long", (bytes) => Buffer.concat([bytes, bytes])],
  ["he/sums", "with a residue out of range", (bytes) => bytes.fill(255, 0, 6)],
  ["he/sums", "of no whole length", (bytes) => Buffer.concat([bytes, Buffer.alloc(1)])],
  ["he/sums", "too long", (bytes) => Buffer.concat([bytes, bytes])],
])("%s %s is a bad message", async (tag, _, spoil) => {
  const spoilt = runDevice(["bank", "telco"], (honest) => {
    const send = (to, type, value) => honest.send(to, type, type.tag === tag ? spoil(value) : value);
    return honest.me === "bank"
      ? requestLabelSums({ ...honest, send }, "telco", Uint8Array.of(1), 1)
      : serveLabelSums({ ...honest, send }, "declared", "bank", [{ binCount: 1, bins: Uint8Array.of(0) }]);
  });
  await expect(spoilt).rejects.toMatchObject({ code: "bad-message" });
});

test("after malformed ciphertext, the next task still works", async () => {
  const keys = await generateKeys(LABEL_PARAMETERS);
  expect(
    await decryptSums({ keys, stride: 1, answers: new Uint8Array(answerBytes(1)).fill(255) }),
  ).toBeNull();
  expect((await generateKeys(LABEL_PARAMETERS)).secretKey).not.toEqual(keys.secretKey);
});
