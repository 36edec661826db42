import { once } from "node:events";
import { type IncomingMessage, get as getPlain } from "node:http";
import { get as getTls } from "node:https";
import { TLSSocket } from "node:tls";
import { type Address, createAgent, unreachable } from "./address.ts";
import { ROUTES } from "./routes.ts";

const ANSWER_MS = 5_000;

export interface Probe {
  status: number | undefined;
  /** How far this machine's clock is ahead of the coordinator's, to about a second. */
  aheadSeconds: number;
  certificateEnds: number | undefined;
}

/** Calls the coordinator's health route. The certificate is verified as for any other request. */
export async function probe(address: Address, signal: AbortSignal): Promise<Probe> {
  const hangUp = new AbortController();
  const timer = setTimeout(() => hangUp.abort(), ANSWER_MS);
  try {
    const url = new URL(ROUTES.health.path, address.url);
    const request = (url.protocol === "https:" ? getTls : getPlain)(url, {
      agent: createAgent(address, AbortSignal.any([signal, hangUp.signal])),
    });
    const [response] = (await once(
      request.on("error", () => undefined),
      "response",
    )) as [IncomingMessage];
    const { socket, statusCode: status, headers } = response.on("error", () => undefined);
    const ends = socket instanceof TLSSocket ? socket.getPeerX509Certificate()?.validTo : undefined;
    // The Date header is rounded down to a second, so half a second is added to it.
    return {
      status,
      aheadSeconds: (Date.now() - Date.parse(headers.date ?? "") - 500) / 1000,
      certificateEnds: ends === undefined ? undefined : Date.parse(ends),
    };
  } catch (error) {
    signal.throwIfAborted();
    throw unreachable(address.url, hangUp.signal.aborted ? "it did not answer in time" : error);
  } finally {
    clearTimeout(timer);
    hangUp.abort();
  }
}
