/**
 * Shares of the product of one party's operand with another's, by BFV.
 *
 * Who learns what: each side gets a uniform share, and learns nothing else.
 *
 * Flow, for each prime of the ring: the left party encrypts its operand under its own key. The right
 * party multiplies by its operand, subtracts its own random share, and conceals all but the answers.
 * The left party decrypts its share.
 */
import { badMessage } from "@fedprep/channel";
import type { Runtime } from "../runtime.ts";
import { receiveBytes, sendBytes, sharedBytes } from "../transfer.ts";
import { type Shape, sizesOf } from "../shares/shape.ts";
import { inBatches } from "../workers.ts";
import type { Keys } from "./key-holder.ts";
import {
  type Layout,
  PRODUCT_KEY_BYTES,
  PRODUCT_PRIMES,
  SEEDED_BYTES,
  layoutFor,
  productParameters,
} from "./product-parameters.ts";
import type { Tiles } from "./product-tasks.ts";

const [KEY, OPERAND, ANSWERS] = ["he/product-key", "he/operand", "he/answers"];
const CIPHERTEXTS_PER_TASK = 32;
/** Limits a task's tiles on each side, since it holds a 400 kB sum for each pair of tiles. */
const TILES_PER_SIDE = 10;

/**
 * One side of a product: this party's operand modulo each prime, and the peers that hold the other operand.
 */
interface Side {
  operands: BigInt64Array[];
  peers: readonly string[];
}

function tileGroups({ leftTiles, rightTiles }: Layout): Tiles[] {
  const chunks = (count: number, size: number): number[][] =>
    Array.from({ length: Math.ceil(count / size) }, (_, part) =>
      [...Array(count).keys()].slice(part * size, (part + 1) * size),
    );
  const width = Math.floor(TILES_PER_SIDE ** 2 / Math.min(leftTiles, TILES_PER_SIDE));
  return chunks(leftTiles, TILES_PER_SIDE).flatMap((lefts) =>
    chunks(rightTiles, width).map((rights) =>
      lefts.flatMap((left) => rights.map((right): Tiles[number] => [left, right])),
    ),
  );
}

export class EncryptedProducts {
  readonly #runtime: Runtime;
  readonly #keys = new Map<number, Promise<Keys>>();
  readonly #sentKeys = new Set<string>();
  readonly #peerKeys = new Map<string, Uint8Array>();

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /**
   * Multiplies this party's operands with its peers'. Returns, for each prime, the unreduced sum of its
   * shares.
   */
  async share(shape: Shape, { left, right }: { left?: Side; right?: Side }): Promise<BigInt64Array[]> {
    const runtime = this.#runtime;
    const layout = layoutFor(shape);
    const primes = PRODUCT_PRIMES.slice(0, (left ?? right)!.operands.length);
    const sums = primes.map(() => new BigInt64Array(sizesOf(shape).result));
    const groups = tileGroups(layout);
    const taskOf = (index: number): { level: number; tiles: Tiles } => ({
      level: Math.floor(index / groups.length),
      tiles: groups[index % groups.length],
    });
    const add = (index: number, shares: BigInt64Array[]): void => {
      const { level, tiles } = taskOf(index);
      for (const [at, tile] of tiles.entries())
        layout
          .cells(...tile)
          .forEach((cell, answer) => cell >= 0 && (sums[level][cell] += shares[at][answer]));
    };
    const tasks = primes.length * groups.length;

    const [received] = await Promise.all([
      Promise.all((right?.peers ?? []).map((peer) => this.#receiveOperand(peer, layout, primes.length))),
      left && this.#sendOperand(shape, layout, left),
    ]);

    const answer = async (peer: string, seat: number): Promise<void> => {
      const evaluate = (index: number): ReturnType<typeof runtime.workers.run<"evaluateProducts">> => {
        const { level, tiles } = taskOf(index);
        const theirs = {
          publicKey: this.#peerKeys.get(`${peer} ${level}`)!,
          ciphertexts: received[seat][level],
        };
        return runtime.workers.run("evaluateProducts", {
          prime: primes[level],
          shape,
          ...theirs,
          operand: right!.operands[level],
          tiles,
        });
      };
      for await (const { start, result } of inBatches(runtime.workers, tasks, 1, evaluate)) {
        if (result === null) throw badMessage(peer, "a key or ciphertext that SEAL rejects");
        add(start, result.shares);
        await sendBytes(runtime, peer, ANSWERS, result.answers);
      }
    };
    const decrypt = async (peer: string): Promise<void> => {
      let arriving: Promise<Uint8Array> = Promise.resolve(new Uint8Array());
      const open = async (index: number): Promise<BigInt64Array[] | null> => {
        const { level, tiles } = taskOf(index);
        const answers = await (arriving = arriving.then(() =>
          receiveBytes(runtime, peer, ANSWERS, new Uint8Array(tiles.length * layout.answerBytes)),
        ));
        return runtime.workers.run("decryptProducts", {
          prime: primes[level],
          shape,
          keys: await this.#keysFor(level),
          answers,
        });
      };
      for await (const { start, result } of inBatches(runtime.workers, tasks, 1, open)) {
        if (result === null) throw badMessage(peer, "a ciphertext that SEAL rejects");
        add(start, result);
      }
    };
    await Promise.all([...(right?.peers ?? []).map(answer), ...(left?.peers ?? []).map(decrypt)]);
    return sums;
  }

  #keysFor(level: number): Promise<Keys> {
    if (!this.#keys.has(level))
      this.#keys.set(
        level,
        this.#runtime.workers.run("generateKeys", productParameters(PRODUCT_PRIMES[level])),
      );
    return this.#keys.get(level)!;
  }

  async #sendOperand(shape: Shape, layout: Layout, { operands, peers }: Side): Promise<void> {
    const runtime = this.#runtime;
    const keys = await Promise.all(operands.map((_, level) => this.#keysFor(level)));
    for (const [level, { publicKey }] of keys.entries()) {
      const lacking = peers.filter((peer) => !this.#sentKeys.has(`${peer} ${level}`));
      for (const peer of lacking) this.#sentKeys.add(`${peer} ${level}`);
      await Promise.all(lacking.map((peer) => sendBytes(runtime, peer, KEY, publicKey)));
    }
    const batches = operandBatches(layout, operands.length);
    const encrypt = (index: number): Promise<Uint8Array> => {
      const { level, start, end } = batches[index];
      return runtime.workers.run("encryptOperand", {
        prime: PRODUCT_PRIMES[level],
        shape,
        keys: keys[level],
        operand: operands[level],
        start,
        end,
      });
    };
    for await (const { result } of inBatches(runtime.workers, batches.length, 1, encrypt))
      await Promise.all(peers.map((peer) => sendBytes(runtime, peer, OPERAND, result)));
  }

  async #receiveOperand(peer: string, layout: Layout, levels: number): Promise<Uint8Array[]> {
    const runtime = this.#runtime;
    const ciphertexts = Array.from({ length: levels }, () =>
      sharedBytes(layout.leftTiles * layout.steps * SEEDED_BYTES),
    );
    for (const level of ciphertexts.keys()) {
      if (!this.#peerKeys.has(`${peer} ${level}`))
        this.#peerKeys.set(
          `${peer} ${level}`,
          await receiveBytes(runtime, peer, KEY, sharedBytes(PRODUCT_KEY_BYTES)),
        );
    }
    for (const { level, start, end } of operandBatches(layout, levels))
      await receiveBytes(
        runtime,
        peer,
        OPERAND,
        ciphertexts[level].subarray(start * SEEDED_BYTES, end * SEEDED_BYTES),
      );
    return ciphertexts;
  }
}

function operandBatches(
  { leftTiles, steps }: Layout,
  levels: number,
): { level: number; start: number; end: number }[] {
  const perLevel = Math.ceil((leftTiles * steps) / CIPHERTEXTS_PER_TASK);
  return Array.from({ length: levels * perLevel }, (_, index) => {
    const start = (index % perLevel) * CIPHERTEXTS_PER_TASK;
    return {
      level: Math.floor(index / perLevel),
      start,
      end: Math.min(leftTiles * steps, start + CIPHERTEXTS_PER_TASK),
    };
  });
}
