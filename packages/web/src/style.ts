/** The style sheet of the report and of both consoles. */
export const STYLE = `
:root { --ink: #1c2530; --faint: #566270; --line: #d9dee5; --tint: #f4f6f9; --accent: #1f5fa8; }
* { box-sizing: border-box; }
body { margin: 0; font: 15px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; color: var(--ink); background: #fff; }
main, header > div { max-width: 1080px; margin: 0 auto; padding: 0 24px; }
main { padding-bottom: 64px; }
header { background: var(--tint); border-bottom: 1px solid var(--line); }
header > div { display: flex; flex-wrap: wrap; gap: 8px 24px; align-items: center; padding-block: 10px; }
header form { margin: 0 0 0 auto; color: var(--faint); }
nav { display: flex; flex-wrap: wrap; gap: 4px 18px; }
nav a[aria-current] { color: var(--ink); font-weight: 600; text-decoration: none; }
h1 { font-size: 26px; line-height: 1.2; margin: 28px 0 8px; }
h2 { font-size: 19px; margin: 36px 0 10px; padding-bottom: 4px; border-bottom: 1px solid var(--line); }
h3 { font-size: 15px; margin: 20px 0 6px; }
h1, h2, h3, td, dd, li, p, summary { overflow-wrap: break-word; }
p { margin: 8px 0; max-width: 80ch; }
a { color: var(--accent); }
small, .faint, dt { color: var(--faint); font-weight: 400; }
code, pre, textarea { font: 13px/1.5 ui-monospace, Menlo, Consolas, monospace; }
pre { background: var(--tint); padding: 12px; white-space: pre-wrap; overflow-wrap: anywhere; }
:focus-visible { outline: 3px solid #e69f00; outline-offset: 2px; }
.skip:not(:focus) { position: absolute; left: -999px; }
.scroll { overflow-x: auto; margin: 8px 0; }
table { border-collapse: collapse; width: 100%; font-size: 14px; }
th, td { text-align: left; vertical-align: top; padding: 5px 14px 5px 0; border-bottom: 1px solid var(--line); }
th { color: var(--faint); font-weight: 600; font-size: 13px; }
time { white-space: nowrap; }
.n { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: 4px 20px; margin: 12px 0; }
dd { margin: 0; }
summary { cursor: pointer; }
details > p { color: var(--faint); }
.badge { display: inline-block; padding: 0 8px; border-radius: 9px; font-size: 12.5px; font-weight: 600; white-space: nowrap; background: #e8ebef; vertical-align: middle; }
.good { background: #dcf1e3; color: #14572e; }
.doubt { background: #fdf0cf; color: #6b4a00; }
.bad { background: #fbe0dd; color: #8c1d13; }
.busy { background: #dceafa; color: #154a85; }
.notice { padding: 6px 16px; margin: 14px 0; border-radius: 6px; }
label { display: block; margin: 14px 0 4px; font-weight: 600; }
input, textarea { padding: 7px; border: 1px solid #7d8794; border-radius: 5px; max-width: 100%; }
input { font: inherit; width: 320px; }
textarea { width: 100%; }
button { font: inherit; padding: 6px 16px; border: 1px solid var(--accent); border-radius: 5px; background: var(--accent); color: #fff; cursor: pointer; }
button.quiet { background: #fff; color: var(--accent); }
button.danger { background: #fff; color: #8c1d13; border-color: #8c1d13; }
.actions { display: flex; gap: 12px; margin: 18px 0; }
.inline { display: flex; flex-wrap: wrap; gap: 8px 28px; padding: 0; list-style: none; }
.narrow { max-width: 420px; }
.whole { white-space: nowrap; }
.anywhere { overflow-wrap: anywhere; }
meter { width: 120px; }
@media print {
  body { font-size: 11px; print-color-adjust: exact; }
  table, h3 { font-size: 11px; }
  main { max-width: none; padding: 0; }
  nav { display: none; }
  .scroll { overflow: visible; }
  h2, h3, summary { break-after: avoid; }
  tr, figure { break-inside: avoid; }
  details::details-content { content-visibility: visible; }
}
`;
