/** The coordinator's folder: its configuration, keys and records. */
import { type KeyObject, X509Certificate, createPrivateKey, generateKeyPairSync } from "node:crypto";
import { readFileSync } from "node:fs";
import { isIP } from "node:net";
import { join, resolve } from "node:path";
import { createSecureContext } from "node:tls";
import { type Address, coordinatorUrl, hexDigest } from "@fedprep/api";
import { FedprepError, strictObject, systemReason } from "@fedprep/core";
import {
  ConfigFile,
  endpoint,
  isLoopback,
  postgresServer,
  readSecret,
  redisServer,
  writePrivate,
} from "@fedprep/host";
import { z } from "zod";

const CERTIFICATE_YEARS = 10;

export const configSchema = strictObject({
  version: z.literal(1, "this release reads a configuration that says version: 1"),
  url: coordinatorUrl,
  listen: endpoint,
  tls: z.union(
    [
      z.enum(["generated", "proxy", "none"]),
      strictObject({ cert: z.string().min(1), key: z.string().min(1) }),
    ],
    "expected generated, proxy, none or {cert, key}",
  ),
  access_token_seconds: z.int().min(1).max(900).default(300),
  postgres: postgresServer.optional(),
  redis: redisServer.optional(),
}).superRefine(({ url, listen, tls, postgres, redis }, context) => {
  const refuse = (key: string, message: string): void =>
    context.addIssue({ code: "custom", path: [key], message });
  if (redis && !postgres) refuse("redis", "replicas share their records, so this needs postgres too");
  if (url.startsWith("http:") !== (tls === "none"))
    refuse(
      "url",
      tls === "none" ? "without TLS this must be http on loopback" : "with TLS or a proxy this must be https",
    );
  if (tls === "none" && !isLoopback(listen.host))
    refuse(
      "listen",
      "plain HTTP is for loopback only, unless a proxy ends TLS in front (--behind-proxy, or tls: proxy)",
    );
});

export type CoordinatorConfig = z.output<typeof configSchema>;

const tlsFile = z.object({ version: z.literal(1), cert: z.string(), key: z.string() });
const tokenKeyFile = z.object({
  version: z.literal(1),
  key: z.string().transform((pem) => createPrivateKey(pem)),
});

function readOperatorFile(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    throw new FedprepError("bad-config", `cannot read ${path}: ${systemReason(error)}`, {
      hint: "Check the path, and who may read it.",
    });
  }
}

/** Refuses at startup a certificate that every client would refuse later. */
function checkCertificate(url: string, path: string, pair: { cert: string; key: string }): void {
  const refuse = (fault: string): never => {
    throw new FedprepError("bad-config", `the certificate ${path} ${fault}`, {
      hint: "Give a current PEM certificate for the coordinator's host name, and its key without a passphrase.",
    });
  };
  let certificate: X509Certificate;
  try {
    certificate = new X509Certificate(pair.cert);
    createSecureContext(pair);
  } catch {
    return refuse("cannot be read, or does not go with that key");
  }
  const host = new URL(url).hostname.replace(/^\[|\]$/g, "");
  if (!(isIP(host) ? certificate.checkIP(host) : certificate.checkHost(host))) refuse(`is not for ${host}`);
  if (Date.parse(certificate.validTo) < Date.now()) refuse(`expired on ${certificate.validTo}`);
}

export class CoordinatorHome {
  readonly folder: string;
  readonly config: ConfigFile<CoordinatorConfig>;
  readonly databasePath: string;
  readonly lockPath: string;

  constructor(home: string) {
    this.folder = resolve(home, "coordinator");
    this.config = new ConfigFile(
      join(this.folder, "coordinator.yaml"),
      configSchema,
      "Check --home, or start with: fedprep coordinator init",
    );
    this.databasePath = join(this.folder, "coordinator.db");
    this.lockPath = join(this.folder, "running.lock");
  }

  /** The coordinator's URL and pin, as an invitation gives them. */
  address(): Address {
    const config = this.config.read();
    if (config.tls !== "generated") return { url: config.url };
    return {
      url: config.url,
      pin: hexDigest.parse(new X509Certificate(this.certificate(config)!.cert).fingerprint256),
    };
  }

  certificate({ url, tls }: CoordinatorConfig): { cert: string; key: string } | undefined {
    if (tls === "none" || tls === "proxy") return undefined;
    if (tls === "generated") {
      const { cert, key } = readSecret(
        join(this.folder, "tls.key"),
        tlsFile,
        "Restore it, or run: fedprep coordinator rotate certificate",
      );
      return { cert, key };
    }
    const [cert, key] = [tls.cert, tls.key].map((path) => readOperatorFile(resolve(this.folder, path)));
    checkCertificate(url, tls.cert, { cert, key });
    return { cert, key };
  }

  /** The certificate and its key share a file, so that they change together. */
  async generateCertificate(url: string): Promise<void> {
    const { generate } = await import("selfsigned");
    const host = new URL(url).hostname.replace(/^\[|\]$/g, "");
    const notAfterDate = new Date();
    notAfterDate.setFullYear(notAfterDate.getFullYear() + CERTIFICATE_YEARS);
    const { cert, private: key } = await generate([{ name: "commonName", value: "fedprep coordinator" }], {
      keyType: "ec",
      curve: "P-256",
      algorithm: "sha256",
      notAfterDate,
      extensions: [
        { name: "basicConstraints", cA: false },
        { name: "extKeyUsage", serverAuth: true },
        { name: "subjectAltName", altNames: [isIP(host) ? { type: 7, ip: host } : { type: 2, value: host }] },
      ],
    });
    writePrivate(join(this.folder, "tls.key"), { version: 1, cert, key });
    writePrivate(join(this.folder, "tls.crt"), cert);
  }

  tokenKey(): KeyObject {
    return readSecret(
      join(this.folder, "token.key"),
      tokenKeyFile,
      "Restore it, or run: fedprep coordinator rotate tokens",
    ).key;
  }

  generateTokenKey(): void {
    const key = generateKeyPairSync("ed25519").privateKey.export({ type: "pkcs8", format: "pem" });
    writePrivate(join(this.folder, "token.key"), { version: 1, key });
  }
}
