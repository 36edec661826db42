import type { Context } from "node-seal/implementation/context.js";
import type { Decryptor } from "node-seal/implementation/decryptor.js";
import type { Encryptor } from "node-seal/implementation/encryptor.js";
import type { PlainText } from "node-seal/implementation/plain-text.js";
import type { SEALLibrary } from "node-seal/implementation/seal.js";
import { DEGREE, PLAINTEXT_HEADER_BYTES, type Parameters, WORD_BYTES } from "./parameters.ts";

interface Loadable {
  loadArray(context: Context, bytes: Uint8Array): void;
  delete(): void;
}

class MalformedBytes extends Error {}

interface Library {
  seal: SEALLibrary;
  /** The SEAL contexts created so far, by plain modulus. */
  contexts: Map<bigint, Context>;
}

async function start(): Promise<Library> {
  // The package's types describe its ES build; Node loads its CommonJS one, which is the function.
  const seal = await ((await import("node-seal")).default as unknown as () => Promise<SEALLibrary>)();
  return { seal, contexts: new Map() };
}

function createContext(seal: SEALLibrary, { degree, primes, plainModulus }: Parameters): Context {
  const parameters = seal.EncryptionParameters(seal.SchemeType.bfv as SEALLibrary["SchemeType"]);
  parameters.setPolyModulusDegree(degree);
  parameters.setCoeffModulus(
    seal.CoeffModulus.Create(
      degree,
      Int32Array.from(primes, (prime) => prime.toString(2).length),
    ),
  );
  parameters.setPlainModulus(seal.Modulus(plainModulus));
  const context = seal.Context(parameters, false, seal.SecurityLevel.tc128 as SEALLibrary["SecurityLevel"]);
  if (!context.parametersSet() || parameters.coeffModulus.join() !== primes.join()) {
    throw new Error("SEAL did not accept the BFV parameters");
  }
  return context;
}

/** Access to SEAL for one task. SEAL's objects are not garbage-collected, so register each one with `own`. */
export class SealScope {
  readonly seal: SEALLibrary;
  readonly context: Context;
  readonly #owned: { delete(): void }[] = [];
  #plain: { text: PlainText; bytes: Uint8Array } | undefined;

  constructor(seal: SEALLibrary, context: Context) {
    this.seal = seal;
    this.context = context;
  }

  own<Owned extends { delete(): void }>(object: Owned): Owned {
    this.#owned.push(object);
    return object;
  }

  load<Target extends Loadable>(target: Target, bytes: Uint8Array): Target {
    try {
      target.loadArray(this.context, bytes);
    } catch {
      throw new MalformedBytes();
    }
    return target;
  }

  save(object: { saveArray(mode: unknown): Uint8Array }): Uint8Array {
    return object.saveArray(this.seal.ComprModeType.none);
  }

  /**
   * Creates an encryptor. With the secret key it can also encrypt symmetrically, which halves a ciphertext's
   * size.
   */
  encryptor({ publicKey, secretKey }: { publicKey: Uint8Array; secretKey?: Uint8Array }): Encryptor {
    const { seal, context } = this;
    const secret = secretKey && this.load(this.own(seal.SecretKey()), secretKey);
    return this.own(seal.Encryptor(context, this.load(this.own(seal.PublicKey()), publicKey), secret));
  }

  decryptor({ secretKey }: { secretKey: Uint8Array }): Decryptor {
    return this.own(this.seal.Decryptor(this.context, this.load(this.own(this.seal.SecretKey()), secretKey)));
  }

  /**
   * Builds a plaintext with a 1 at each power that `fill` sets and 0 elsewhere, or returns `undefined` if it
   * sets none. The next call overwrites the plaintext.
   */
  bitPolynomial(fill: (setOne: (power: number) => void) => void): PlainText | undefined {
    if (this.#plain === undefined) {
      const text = this.own(this.seal.PlainText({ coeffCount: DEGREE, capacity: DEGREE }));
      this.#plain = { text, bytes: this.save(text) };
    }
    const { text, bytes } = this.#plain;
    let ones = 0;
    bytes.fill(0, PLAINTEXT_HEADER_BYTES);
    fill((power) => {
      bytes[PLAINTEXT_HEADER_BYTES + power * WORD_BYTES] = 1;
      ones++;
    });
    return ones === 0 ? undefined : this.load(text, bytes);
  }

  release(): void {
    for (const object of this.#owned.splice(0)) object.delete();
  }
}

let started: ReturnType<typeof start> | undefined;

/** Runs `work`, or gives `null` if SEAL rejects bytes that it loads. */
export async function withSeal<Result>(
  parameters: Parameters,
  work: (scope: SealScope) => Result,
): Promise<Result | null> {
  const { seal, contexts } = await (started ??= start());
  if (!contexts.has(parameters.plainModulus))
    contexts.set(parameters.plainModulus, createContext(seal, parameters));
  const scope = new SealScope(seal, contexts.get(parameters.plainModulus)!);
  try {
    return work(scope);
  } catch (error) {
    // A failure can abort the WebAssembly instance, so it is never used again.
    started = undefined;
    if (error instanceof MalformedBytes) return null;
    throw error instanceof Error ? error : new Error(`SEAL failed with code ${String(error)}`);
  } finally {
    if (started !== undefined) scope.release();
  }
}
