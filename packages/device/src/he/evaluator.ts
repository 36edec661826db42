/** The feature holder's tasks: linear operations on labels that it cannot read. */
import { conceal } from "./conceal.ts";
import { type Products, addProducts, loadKernel, prepareBlock, preparedBytes } from "./kernel.ts";
import {
  BLOCK_BYTES,
  CIPHERTEXT_BYTES,
  CIPHERTEXT_HEADER_BYTES,
  LABEL_PARAMETERS,
  answerBytes,
  residuesPerSum,
} from "./parameters.ts";
import { withSeal } from "./seal.ts";

/**
 * Converts label ciphertexts into `prepared`, which is shared memory. SEAL expands each block's seed and
 * checks its residues.
 */
export function prepareBlocks({
  blocks,
  prepared,
}: {
  blocks: Uint8Array;
  prepared: Uint8Array;
}): Promise<true | null> {
  return withSeal(LABEL_PARAMETERS, (scope) => {
    const labels = scope.own(scope.seal.CipherText());
    for (let block = 0; block * BLOCK_BYTES < blocks.length; block++) {
      scope.load(labels, blocks.subarray(block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES));
      const expanded = scope.save(labels);
      // SEAL also accepts ciphertexts of other sizes and forms, so those are rejected here.
      if (expanded.length !== CIPHERTEXT_BYTES || labels.isNttForm) return null;
      prepared.set(prepareBlock(expanded.subarray(CIPHERTEXT_HEADER_BYTES)), block * preparedBytes());
    }
    return true;
  });
}

/** Adds the blocks' products to `products.sums`, which is shared memory. */
export function sumBins(products: Products): void {
  addProducts(products);
}

/** Returns a copy of `sums` with these blocks' products added. `groups` must hold only these blocks' rows. */
export async function sumShard({
  packing,
  blocks,
  groups,
  sums,
}: Pick<Products, "packing" | "groups" | "sums"> & { blocks: Uint8Array }): Promise<Float64Array | null> {
  const prepared = new Uint8Array((blocks.length / BLOCK_BYTES) * preparedBytes());
  if ((await prepareBlocks({ blocks, prepared })) === null) return null;
  const [added, size, most] = [sums.slice(), residuesPerSum(packing.stride), loadKernel().MOST_GROUPS.value];
  for (let first = 0; first < groups.length; first += most)
    addProducts({
      packing,
      prepared,
      firstBlock: 0,
      groups: groups.slice(first, first + most),
      sums: added.subarray(first * size),
    });
  return added;
}

/** Conceals each sum, giving answers that are safe to send to the key holder. */
export function concealSums({
  publicKey,
  stride,
  sums,
}: {
  publicKey: Uint8Array;
  stride: number;
  sums: Float64Array;
}): Promise<Uint8Array | null> {
  return withSeal(LABEL_PARAMETERS, (scope) => {
    const encryptor = scope.encryptor({ publicKey });
    const zero = scope.own(scope.seal.CipherText());
    const size = residuesPerSum(stride);
    const answers = new Uint8Array((sums.length / size) * answerBytes(stride));
    for (let group = 0; group * size < sums.length; group++) {
      encryptor.encryptZero(zero);
      const sum = sums.subarray(group * size, (group + 1) * size);
      answers.set(conceal(sum, scope.save(zero), stride), group * answerBytes(stride));
    }
    return answers;
  });
}

/** Adds the last blocks and conceals in one task, so that answers do not queue behind other sums. */
export function answerGroups({
  publicKey,
  ...products
}: Products & { publicKey: Uint8Array }): Promise<Uint8Array | null> {
  addProducts(products);
  return concealSums({ publicKey, stride: products.packing.stride, sums: products.sums });
}
