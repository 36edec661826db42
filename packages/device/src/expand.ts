import { createCipheriv } from "node:crypto";

/**
 * Returns a function that reads the next bytes of a key's AES-CTR stream. Expand each key for one purpose
 * only.
 */
export function expander(key: Uint8Array): (bytes: number) => ArrayBuffer {
  const cipher = createCipheriv("aes-256-ctr", key, new Uint8Array(16));
  return (bytes) => {
    const chunk = new Uint8Array(bytes);
    chunk.set(cipher.update(chunk));
    return chunk.buffer;
  };
}
