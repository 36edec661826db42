import { FedprepError, type ReadOptions, findName, quoted } from "@fedprep/core";

/** What all the columns of a table are judged by. */
export interface Setting {
  file: string;
  options: ReadOptions;

  /** Whether it is of a kind that decimal commas are usual in. */
  continental: boolean;
  names: readonly string[];
  /** The cells of its first rows, column by column. One column's way of writing can settle another's. */
  firstCells(): Promise<string[][]>;
  warn(warning: string): void;
}

export const dataRow = (row: number): string => `data row ${row + 1}`;

export function badColumn({ file }: Setting, name: string, fault: string, hint: string): FedprepError {
  return new FedprepError("bad-column", `${file}: column ${quoted(name)} ${fault}`, { hint });
}

/** Which of two ways of reading, such as the decimal marks, a column's cells allow. It keeps first rows. */
export class Ways<Way extends string> {
  readonly against = new Map<Way, number>();
  /** Of a cell that fits both, with a different value in each. */
  inDoubt: number | undefined;
  readonly #ways: readonly Way[];

  constructor(ways: readonly Way[]) {
    this.#ways = ways;
  }

  get left(): Way[] {
    return this.#ways.filter((way) => !this.against.has(way));
  }

  /** Takes a cell's value in each way, in their order. */
  see(row: number, first: unknown, second: unknown): void {
    if (first !== undefined && second !== undefined) {
      if (first !== second) this.inDoubt ??= row;
    } else {
      const way = this.#ways[first === undefined ? 0 : 1];
      if (!this.against.has(way)) this.against.set(way, row);
    }
  }
}

const found = new WeakMap<Setting, Map<unknown, unknown>>();

/** The way that the table's columns show, if some do and none differs. The column `except` has no say. */
export async function wayOfTable<Way extends string>(
  setting: Setting,
  ways: readonly Way[],
  valuesOf: (text: string) => readonly unknown[],
  except?: string,
): Promise<Way | undefined> {
  if (!found.has(setting)) found.set(setting, new Map());
  const known = found.get(setting)!;
  if (!known.has(ways)) {
    const byColumn = (await setting.firstCells()).map((cells) => {
      const survey = new Ways(ways);
      const fits = cells.every((text) => {
        const [first, second] = valuesOf(text);
        survey.see(0, first, second);
        return (first ?? second) !== undefined;
      });
      return fits && survey.left.length === 1 ? survey.left : [];
    });
    known.set(ways, byColumn);
  }
  const silent = except === undefined ? except : findName(except, setting.names);
  const shown = new Set((known.get(ways) as Way[][]).filter((_, at) => setting.names[at] !== silent).flat());
  return shown.size === 1 ? [...shown][0] : undefined;
}
