import { once } from "node:events";
import { type IncomingMessage, request as requestPlain } from "node:http";
import { request as requestTls } from "node:https";
import { FedprepError } from "@fedprep/core";
import { type Address, createAgent, unreachable } from "./address.ts";
import { ROUTES, type Route, type RouteInput, type RouteName, type RouteOutput } from "./routes.ts";
import { errorBody } from "./shapes.ts";

const ANSWER_MS = 10_000;
const MOST_BYTES = 8 << 20;

export interface CallOptions {
  token?: string;
  signal?: AbortSignal;
  timeoutMs?: number;
}

async function readJson(response: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((length += chunk.length) > MOST_BYTES) return undefined;
    chunks.push(chunk);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    return undefined;
  }
}

/** Sends one request, with no retry. If the coordinator refuses it, this throws the coordinator's error. */
export async function call<Name extends RouteName>(
  address: Address,
  name: Name,
  input: RouteInput<Name>,
  { token, signal, timeoutMs = ANSWER_MS }: CallOptions = {},
): Promise<RouteOutput<Name>> {
  const { method, path, output }: Route = ROUTES[name];
  const { id, ...fields } = input as { id?: string } & Record<string, string | undefined>;
  const url = new URL(path.replace("{id}", encodeURIComponent(id ?? "")), address.url);
  for (const [key, value] of Object.entries(method === "GET" ? fields : {}))
    if (value !== undefined) url.searchParams.set(key, value);

  const hangUp = new AbortController();
  const abort = (): void => hangUp.abort();
  const timer = setTimeout(abort, timeoutMs);
  signal?.addEventListener("abort", abort);
  let status: number | undefined;
  let body: unknown;
  try {
    signal?.throwIfAborted();
    const request = (url.protocol === "https:" ? requestTls : requestPlain)(url, {
      method,
      agent: createAgent(address, hangUp.signal),
      headers: {
        ...(method === "POST" && { "content-type": "application/json" }),
        ...(token !== undefined && { authorization: `Bearer ${token}` }),
      },
    });
    // A refusal can close the connection while the body is still being sent.
    request.on("error", () => undefined).end(method === "POST" ? JSON.stringify(fields) : undefined);
    const [response] = (await once(request, "response")) as [IncomingMessage];
    [status, body] = [response.statusCode, await readJson(response)];
  } catch (error) {
    signal?.throwIfAborted();
    throw unreachable(address.url, hangUp.signal.aborted ? "it did not answer in time" : error);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
    abort();
  }

  const answer = output.safeParse(body);
  if (status === 200 && answer.success) return answer.data as RouteOutput<Name>;
  const refusal = errorBody.safeParse(body).data?.error;
  if (refusal) throw new FedprepError(refusal.code, refusal.message, { hint: refusal.hint });
  throw unreachable(address.url, `what answered (HTTP ${status}) is not a coordinator of this release`);
}
