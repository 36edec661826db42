/** A table or query, read through a cursor in a read-only transaction. */
import { FedprepError, type Postgres, isoDate, printable } from "@fedprep/core";
import pg from "pg";
import { limitedDate, movedDatesWarner } from "../date-limits.ts";
import { badFile } from "../faults.ts";
import type { Declared, Reading } from "../source.ts";
import { MONEY_QUERY, moneyReader } from "./postgres-money.ts";
import type { Cell, Records } from "./records.ts";

const CONNECT_MS = 10_000;
const FETCH_MS = 30 * 60_000;
const CELLS_PER_FETCH = 50_000;

/**
 * Starts the transaction with fixed settings, so that the server's configuration cannot change how values are
 * formatted.
 */
const BEGIN = `BEGIN READ ONLY; SET LOCAL TimeZone = 'UTC'; SET LOCAL DateStyle = 'ISO';
  SET LOCAL extra_float_digits = 3; SET LOCAL cursor_tuple_fraction = 1; SET LOCAL lock_timeout = '30s'`;

const {
  INT2,
  INT4,
  INT8,
  FLOAT4,
  FLOAT8,
  NUMERIC,
  MONEY,
  BOOL,
  DATE,
  TIMESTAMP,
  TIMESTAMPTZ,
}: Record<string, number> = pg.types.builtins;
/** The server gives a domain as the type that it is built on. */
const NUMBER_TYPES: readonly number[] = [INT2, INT4, INT8, FLOAT4, FLOAT8, NUMERIC, MONEY];

/** Turns the server's text for a value into a cell. */
type CellParser = (text: string) => Cell;

async function parserFor(client: pg.Client, type: number, onMoved: () => void): Promise<CellParser> {
  if (type === MONEY) {
    const [{ one, decimals }] = (await client.query<{ one: string; decimals: string }>(MONEY_QUERY)).rows;
    const plain = moneyReader(one, Number(decimals));
    return (amount) => ({ number: plain(amount) });
  }
  if (NUMBER_TYPES.includes(type)) return (number) => ({ number });
  if (type === BOOL) return (text) => String(text === "t");
  if (type === DATE) return (text) => limitedDate(text, false, onMoved);
  if (type !== TIMESTAMP && type !== TIMESTAMPTZ) return (text) => text;
  return (text) => {
    const moment = limitedDate(text, type === TIMESTAMPTZ, onMoved);
    return isoDate(moment, "dmy") ?? moment;
  };
}

/** Errors of these classes are about the connection or the query. Others can quote a cell. */
const SAFE_TO_QUOTE = /^(08|0A|25|28|3D|3F|42|5[3-8])/;

function faultOf(name: string, error: unknown): FedprepError {
  if (error instanceof FedprepError) return error;
  const { code = "", message } = error as Error & { code?: string };
  if (!(error instanceof pg.DatabaseError))
    return badFile(
      name,
      `the connection to PostgreSQL failed: ${printable(message || code)}`,
      "Check the url and password_env, and that the server is up.",
    );
  return SAFE_TO_QUOTE.test(code)
    ? badFile(name, `PostgreSQL says: ${printable(message)}`, "Check the dataset's postgres settings.")
    : badFile(name, `PostgreSQL failed with SQLSTATE ${code}`, "Run the query in psql to see why.");
}

function clientFor(name: string, { url, password_env }: Postgres): pg.Client {
  const client = new pg.Client({
    connectionString: url,
    fallback_application_name: "fedprep",
    connectionTimeoutMillis: CONNECT_MS,
    query_timeout: FETCH_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: CONNECT_MS,
    types: { getTypeParser: () => String },
  });
  if (password_env !== undefined) {
    client.password = process.env[password_env];
    if (!client.password)
      throw badFile(
        name,
        "the variable that password_env names is not set",
        "Put the password in that variable, and not in party.yaml.",
      );
  }
  // The error can be ignored here, since the pending query fails too.
  return client.on("error", () => undefined);
}

interface Fetched {
  fields: pg.FieldDef[];
  rows: Cell[][];
}

/** Yields the columns with no rows, and then the rows. */
async function* fetches(
  name: string,
  postgres: Postgres,
  { signal, warn }: Reading,
): AsyncGenerator<Fetched, void> {
  let client: pg.Client | undefined;
  const hangUp = (): void => void client?.connection.stream.destroy();
  signal?.addEventListener("abort", hangUp);
  try {
    signal?.throwIfAborted();
    client = clientFor(name, postgres);
    await client.connect();
    await client.query(BEGIN);
    const query =
      postgres.query ??
      (await client.query<{ all: string }>("SELECT 'TABLE ' || $1::regclass AS all", [postgres.table]))
        .rows[0].all;
    // A named statement can hold only one command, and a cursor only a query.
    await client.query({ name: "source", text: `DECLARE source NO SCROLL CURSOR FOR ${query}` });
    const { fields } = await client.query("FETCH 0 FROM source");
    yield { fields, rows: [] };
    const parsers: CellParser[] = [];
    for (const field of fields)
      parsers.push(await parserFor(client, field.dataTypeID, movedDatesWarner(name, field.name, warn)));
    const count = Math.ceil(CELLS_PER_FETCH / (fields.length + 1));
    for (;;) {
      const { rows } = await client.query<(string | null)[]>({
        text: `FETCH ${count} FROM source`,
        rowMode: "array",
      });
      yield {
        fields,
        rows: rows.map((row) => row.map((text, at) => (text === null ? null : parsers[at](text)))),
      };
      if (rows.length < count) return;
    }
  } catch (error) {
    signal?.throwIfAborted();
    throw faultOf(name, error);
  } finally {
    signal?.removeEventListener("abort", hangUp);
    void client?.end().catch(() => undefined);
  }
}

export async function readPostgres(
  name: string,
  postgres: Postgres,
  signal?: AbortSignal,
  warn: Reading["warn"] = () => undefined,
): Promise<Records> {
  const reading = { signal, warn };
  const headerOf = ({ fields }: Fetched): { name: string; declared: Declared }[] =>
    fields.map((field) => ({
      name: field.name,
      declared: NUMBER_TYPES.includes(field.dataTypeID) ? "number" : "text",
    }));
  const first = fetches(name, postgres, reading);
  const header = headerOf((await first.next()).value!);
  await first.return();
  if (header.length === 0) throw badFile(name, "it has no columns", "Check the table or query.");
  async function* batches(): AsyncGenerator<Cell[][]> {
    for await (const result of fetches(name, postgres, reading)) {
      if (JSON.stringify(headerOf(result)) !== JSON.stringify(header))
        throw badFile(name, "its columns changed while it was read", "Try again.");
      yield result.rows;
    }
  }
  return { header, facts: { format: "PostgreSQL" }, batches: batches() };
}
