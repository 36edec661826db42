/**
 * The consoles' only script, which is optional. It refreshes the part of a page marked `live`, and copies a
 * chosen file into its form.
 */
export const SCRIPT = `
const [live, notice] = ["live", "stale"].map((id) => document.getElementById(id));
let shown = live?.innerHTML;
async function refresh() {
  try {
    const response = await fetch(location.href, { signal: AbortSignal.timeout(10000) });
    if (response.redirected || [403, 404].includes(response.status)) return location.reload();
    const next = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("live");
    notice.hidden = response.ok;
    if (response.ok && next === null) return location.reload();
    if (response.ok && next.innerHTML !== shown && getSelection().isCollapsed) {
      const focused = live.contains(document.activeElement) && document.activeElement.id;
      shown = next.innerHTML;
      live.replaceChildren(...next.childNodes);
      if (focused) document.getElementById(focused)?.focus();
    }
  } catch {
    notice.hidden = false;
  }
  setTimeout(refresh, document.hidden ? 10000 : 1000);
}
if (live) setTimeout(refresh, 1000);

document.getElementById("file")?.addEventListener("change", async ({ target }) => {
  if (target.files[0]) document.getElementById("text").value = await target.files[0].slice(0, 2 << 20).text();
});
`;
