/** Replaces the control characters that could move a terminal's cursor or reverse its text. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}

export const shortened = (name: string): string => (name.length > 120 ? `${name.slice(0, 120)}…` : name);

/** Quotes a name from the user's input for a message, shortened and with control characters replaced. */
export function quoted(name: string): string {
  return `"${printable(shortened(name))}"`;
}

export function listed(items: readonly string[], most = 12): string {
  if (items.length > most) return `${items.slice(0, most).join(", ")} and ${items.length - most} more`;
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? one : many}`;
}

/** Compares by code point. JavaScript compares by UTF-16 unit, which puts emoji before U+E000..U+FFFF. */
export function compareCodePoints(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    if (left[index] !== right[index]) return left.codePointAt(index)! - right.codePointAt(index)!;
  }
  return left.length - right.length;
}

function editDistance(left: string, right: string): number {
  let previous = Array.from({ length: right.length + 1 }, (_, index) => index);
  for (let row = 0; row < left.length; row++) {
    const current = [row + 1];
    for (let column = 0; column < right.length; column++) {
      const replace = previous[column] + (left[row] === right[column] ? 0 : 1);
      current.push(Math.min(replace, previous[column + 1] + 1, current[column] + 1));
    }
    previous = current;
  }
  return previous[right.length];
}

/** The choice that was probably meant, if one is near. */
export function nearest(name: string, choices: readonly string[]): string | undefined {
  let best: string | undefined;
  let least = Math.min(3, Math.ceil(name.length / 2) + 1);
  for (const choice of choices) {
    if (Math.abs(choice.length - name.length) >= least) continue;
    const distance = editDistance(name.toLowerCase(), choice.toLowerCase());
    if (distance < least) [best, least] = [choice, distance];
  }
  return best;
}

/** A hint for a name that was not found: the nearest choice if one is near, else all of them. */
export function suggest(name: string, choices: readonly string[]): string {
  const near = nearest(name, choices);
  if (near !== undefined) return `Did you mean ${quoted(near)}?`;
  return choices.length === 0 ? "Remove it." : `The choices are ${listed(choices.map(quoted))}.`;
}
