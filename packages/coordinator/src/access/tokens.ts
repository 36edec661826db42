import { type KeyObject, createPublicKey } from "node:crypto";
import { FedprepError } from "@fedprep/core";
import { SignJWT, jwtVerify } from "jose";

const ALGORITHM = "EdDSA";
const AUDIENCES = { access: "fedprep:api", refresh: "fedprep:refresh", console: "fedprep:console" };

export type Use = keyof typeof AUDIENCES;

export interface Claims {
  user: string;
  /** The id of the login. All tokens issued for one login share it, and are revoked together. */
  login: string;
  id: string;
}

export function notLoggedIn(why: string): FedprepError {
  return new FedprepError("not-logged-in", why, { hint: "Run: fedprep login" });
}

export class TokenSigner {
  readonly #privateKey: KeyObject;
  readonly #publicKey: KeyObject;
  readonly #issuer: string;

  constructor(privateKey: KeyObject, issuer: string) {
    this.#privateKey = privateKey;
    this.#publicKey = createPublicKey(privateKey);
    this.#issuer = issuer;
  }

  sign(use: Use, { user, login, id }: Claims, seconds: number): Promise<string> {
    return new SignJWT({ sid: login })
      .setProtectedHeader({ alg: ALGORITHM })
      .setIssuer(this.#issuer)
      .setAudience(AUDIENCES[use])
      .setSubject(user)
      .setJti(id)
      .setIssuedAt()
      .setExpirationTime(`${seconds}s`)
      .sign(this.#privateKey);
  }

  async verify(use: Use, token: string): Promise<Claims> {
    const { payload } = await jwtVerify(token, this.#publicKey, {
      algorithms: [ALGORITHM],
      issuer: this.#issuer,
      audience: AUDIENCES[use],
      requiredClaims: ["exp", "sub", "sid", "jti"],
    }).catch(() => {
      throw notLoggedIn(`the ${use} token is not valid, or has expired`);
    });
    return { user: payload.sub!, login: String(payload.sid), id: payload.jti! };
  }
}
