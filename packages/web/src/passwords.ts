import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { FedprepError } from "@fedprep/core";

/**
 * scrypt's N, r and p: three passes over 32 MiB. Each hash stores its own parameters, so these can be raised.
 */
const COST = [1 << 15, 8, 3];
const [SALT_BYTES, HASH_BYTES] = [16, 32];
const MOST_AT_ONCE = 16;

let underWay = 0;

async function derive(password: string, salt: Buffer, [N, r, p]: number[]): Promise<Buffer> {
  if (underWay >= MOST_AT_ONCE)
    throw new FedprepError("too-many", "too many logins are under way", {
      hint: "Try again in a few seconds.",
    });
  underWay++;
  try {
    return await new Promise((resolve, reject) =>
      scrypt(password.normalize("NFKC"), salt, HASH_BYTES, { N, r, p, maxmem: 256 * N * r }, (error, hash) =>
        error ? reject(error) : resolve(hash),
      ),
    );
  } finally {
    underWay--;
  }
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(SALT_BYTES);
  const hash = await derive(password, salt, COST);
  return ["scrypt", COST.join(), salt.toString("base64"), hash.toString("base64")].join("$");
}

/**
 * Checks a password. It takes as long without a stored hash, so that timing does not reveal who has an
 * account.
 */
export async function checkPassword(password: string, stored: string | undefined): Promise<boolean> {
  if (stored === undefined) return hashPassword(password).then(() => false);
  const [, cost, salt, hash] = stored.split("$");
  const derived = await derive(password, Buffer.from(salt, "base64"), cost.split(",").map(Number));
  return timingSafeEqual(derived, Buffer.from(hash, "base64"));
}
