import { printable } from "@fedprep/core";

/** Markup that is safe to send. Use the constructor only for constants, and `html` for anything else. */
export class Html {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Html | string | number | false | null | undefined | readonly Content[];

function rendered(content: Content): string {
  if (content instanceof Html) return content.text;
  if (content === false || content === null || content === undefined) return "";
  if (typeof content === "object") return content.map(rendered).join("");
  // Bidirectional control characters are replaced, since they could make one name look like another.
  return String(content)
    .replace(/[^\n\r\t]+/g, printable)
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** A template tag that escapes its values. They are safe between tags and in quoted attributes. */
export function html(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.map((part, at) => part.replace(/\n\s+/g, "\n") + rendered(contents[at])).join(""));
}
