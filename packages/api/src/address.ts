/** A coordinator's address, and how a client verifies its certificate. */
import { createHash } from "node:crypto";
import { Agent as PlainAgent } from "node:http";
import { Agent as TlsAgent } from "node:https";
import { connect as connectPlain, isIP } from "node:net";
import type { Duplex } from "node:stream";
import { TLSSocket, connect as connectTls } from "node:tls";
import { FedprepError } from "@fedprep/core";
import { isLoopback } from "@fedprep/host";
import { z } from "zod";

export interface Address {
  url: string;
  /**
   * The SHA-256 of the coordinator's certificate. Without a pin, a certificate authority must have signed it.
   */
  pin?: string;
}

export const coordinatorUrl = z
  .string()
  .max(300)
  .transform((text, context) => {
    const url = URL.parse(text);
    if (url === null || !/^https?:$/.test(url.protocol) || url.href !== `${url.origin}/`)
      context.addIssue("expected https://HOST or https://HOST:PORT, with no path");
    else if (url.protocol === "http:" && !isLoopback(url.hostname))
      context.addIssue("plain HTTP is for loopback only; use https");
    return url?.origin ?? text;
  });

/** Parses a fingerprint or a pin. Spaces, colons and hyphens between the digits are ignored. */
export const hexDigest = z
  .string("expected 64 hexadecimal digits, as text")
  .transform((text) => text.replace(/[\s:-]/g, "").toLowerCase())
  .pipe(z.string().regex(/^[\da-f]{64}$/, "expected all 64 hexadecimal digits"));

/** Formats a digest in groups of eight digits, so that it is easy to read aloud. */
export const showDigest = (hex: string): string => hex.replace(/.{8}(?!$)/g, "$&-");

const NETWORK_REASONS: Record<string, string | undefined> = {
  ECONNREFUSED: "the connection was refused",
  ECONNRESET: "the connection was closed",
  EPIPE: "the connection was closed",
  ENOTFOUND: "the host is not known",
  EAI_AGAIN: "the host's name cannot be looked up",
  ERR_SSL_WRONG_VERSION_NUMBER: "it does not speak TLS",
};

export function unreachable(url: string, cause: unknown): FedprepError {
  if (cause instanceof FedprepError) return cause;
  const code =
    typeof cause === "string" ? cause : ((cause as NodeJS.ErrnoException).code ?? "it did not answer");
  return new FedprepError(
    "connection-lost",
    `the coordinator at ${url} cannot be reached: ${NETWORK_REASONS[code] ?? code}`,
    {
      hint: "Check that it has been started, and that no firewall or proxy blocks the connection.",
    },
  );
}

function certificateError(socket: TLSSocket, { url, pin }: Address): FedprepError | undefined {
  const refuse = (fault: string, hint: string): FedprepError =>
    new FedprepError("untrusted-coordinator", `the certificate of the coordinator at ${url} ${fault}`, {
      hint,
    });
  if (pin === undefined) {
    if (socket.authorized) return undefined;
    return refuse(
      `is not valid (${String(socket.authorizationError)})`,
      "For a generated certificate, use an invitation or login --pin. For a private authority, set NODE_EXTRA_CA_CERTS.",
    );
  }
  const offered = socket.getPeerX509Certificate()?.raw ?? "";
  if (createHash("sha256").update(offered).digest("hex") === pin) return undefined;
  return refuse(
    "is not the pinned one",
    "If its operator has replaced it, put the new pin in party.yaml, or give it to login --pin. If not, the connection is being intercepted.",
  );
}

/**
 * Creates an HTTP agent that sends nothing until the certificate is verified. `signal` destroys its
 * connections, and `onFault` is called with the reason when a connection cannot be made.
 */
export function createAgent(
  address: Address,
  signal: AbortSignal,
  onFault?: (fault: FedprepError) => void,
): PlainAgent {
  const url = new URL(address.url);
  const secure = url.protocol === "https:";
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const port = Number(url.port || (secure ? 443 : 80));
  const dial = (_: unknown, done: (error: Error | null, socket: Duplex) => void): undefined => {
    const socket = secure
      ? // Node's verdict is in `authorized`, and `certificateError` acts on it where there is no pin.
        connectTls({ host, port, servername: isIP(host) ? undefined : host, rejectUnauthorized: false })
      : connectPlain({ host, port });
    let settled = false;
    const settle = (fault?: FedprepError): void => {
      if (settled) return;
      settled = true;
      if (fault) onFault?.(fault);
      if (fault) socket.destroy();
      done(fault ?? null, socket);
    };
    socket.setNoDelay(true);
    socket.on("error", (error) => settle(unreachable(address.url, error)));
    socket.on("close", () => settle(unreachable(address.url, "it did not answer")));
    socket.once(secure ? "secureConnect" : "connect", () =>
      settle(socket instanceof TLSSocket ? certificateError(socket, address) : undefined),
    );
    if (signal.aborted) socket.destroy();
    signal.addEventListener("abort", () => socket.destroy(), { once: true });
  };
  return Object.assign(secure ? new TlsAgent() : new PlainAgent(), { createConnection: dial });
}
