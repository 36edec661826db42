import { isIPv4 } from "node:net";
import { FedprepError, systemReason } from "@fedprep/core";
import { z } from "zod";

export interface Endpoint {
  host: string;
  port: number;
}

export function isLoopback(host: string): boolean {
  return ["localhost", "::1", "[::1]"].includes(host) || (isIPv4(host) && host.startsWith("127."));
}

const FORM = "expected PORT, which is on loopback, or HOST:PORT";

/** Parses an address to listen on: PORT, which is on loopback, or HOST:PORT. */
export const endpoint = z.union([z.string(), z.int()], FORM).transform((written, context): Endpoint => {
  const [, bracketed, bare, port] =
    /^(?:(?:\[([\da-f:.]+)\]|([\w.-]+)):)?(\d{1,5})$/i.exec(String(written)) ?? [];
  if (!(Number(port) >= 1 && Number(port) <= 65_535)) context.addIssue(FORM);
  const host = bracketed ?? bare ?? "localhost";
  return { host: host === "localhost" ? "127.0.0.1" : host, port: Number(port) };
});

const LISTEN_REASONS: Record<string, string | undefined> = {
  EADDRINUSE: "the port is in use",
  EADDRNOTAVAIL: "this machine does not have that address",
  ENOTFOUND: "the host is not known",
};

export function listenError(error: unknown, { host, port }: Endpoint, hint: string): FedprepError {
  const reason = systemReason(error);
  return new FedprepError(
    "bad-config",
    `cannot listen on ${host}:${port}: ${LISTEN_REASONS[reason] ?? reason}`,
    { hint },
  );
}
