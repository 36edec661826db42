import { FedprepError, type ReadOptions, findName, quoted } from "@fedprep/core";

/** The facts about a table that are needed to decide how to read any of its columns. */
export interface TableContext {
  file: string;
  options: ReadOptions;

  /** Whether the file is delimited by semicolons, which suggests decimal commas. */
  continental: boolean;
  names: readonly string[];
  /**
   * The cells of the table's first rows, by column. One column's format can resolve an ambiguity in another.
   */
  firstCells(): Promise<string[][]>;
  warn(warning: string): void;
}

export const dataRow = (row: number): string => `data row ${row + 1}`;

export function badColumn({ file }: TableContext, name: string, fault: string, hint: string): FedprepError {
  return new FedprepError("bad-column", `${file}: column ${quoted(name)} ${fault}`, { hint });
}

/** Tracks which of two formats, such as the two decimal marks, fit all of a column's cells so far. */
export class FormatSurvey<Format extends string> {
  readonly ruledOutAt = new Map<Format, number>();
  /** The first row whose cell fits both formats, with a different value in each. */
  ambiguousRow: number | undefined;
  readonly #formats: readonly Format[];

  constructor(formats: readonly Format[]) {
    this.#formats = formats;
  }

  get remaining(): Format[] {
    return this.#formats.filter((format) => !this.ruledOutAt.has(format));
  }

  /**
   * Records a cell's value under the first and the second format. `undefined` means that the format does not
   * fit.
   */
  see(row: number, first: unknown, second: unknown): void {
    if (first !== undefined && second !== undefined) {
      if (first !== second) this.ambiguousRow ??= row;
    } else {
      const format = this.#formats[first === undefined ? 0 : 1];
      if (!this.ruledOutAt.has(format)) this.ruledOutAt.set(format, row);
    }
  }
}

const formatsByColumn = new WeakMap<TableContext, Map<unknown, unknown>>();

/**
 * The format that the table's unambiguous columns use, if there are any and they agree. The column `except`
 * is ignored.
 */
export async function formatOfTable<Format extends string>(
  context: TableContext,
  formats: readonly Format[],
  valuesOf: (text: string) => readonly unknown[],
  except?: string,
): Promise<Format | undefined> {
  if (!formatsByColumn.has(context)) formatsByColumn.set(context, new Map());
  const known = formatsByColumn.get(context)!;
  if (!known.has(formats)) {
    const byColumn = (await context.firstCells()).map((cells) => {
      const survey = new FormatSurvey(formats);
      const fits = cells.every((text) => {
        const [first, second] = valuesOf(text);
        survey.see(0, first, second);
        return (first ?? second) !== undefined;
      });
      return fits && survey.remaining.length === 1 ? survey.remaining : [];
    });
    known.set(formats, byColumn);
  }
  const ignored = except === undefined ? except : findName(except, context.names);
  const shown = new Set(
    (known.get(formats) as Format[][]).filter((_, at) => context.names[at] !== ignored).flat(),
  );
  return shown.size === 1 ? [...shown][0] : undefined;
}
