// @ts-check
"use strict";

/**
 * @typedef {{ dataSvg: string | null, fitSvg: string, markerSvg: string | null,
 *   data?: (number | null)[], fit: (number | null)[], regions: number[] }} Frame
 * @typedef {{ ids: string[], sizes: number[], area?: number[], hits?: number[], frames: Frame[] }} FrameSet
 */

const figure = /** @type {HTMLElement} */ (document.getElementById("figure"));
const tip = /** @type {HTMLElement} */ (document.getElementById("tip"));
const panels = () => /** @type {SVGSVGElement[]} */ ([...figure.querySelectorAll(".panel")]);

/** The part of a panel that is shown, which both panels share. */
const view = { x: 0, y: 0, zoom: 1 };

/** @returns {Promise<FrameSet>} */
function unpack() {
  const bytes = Uint8Array.from(atob(figure.dataset.frames ?? ""), (c) => c.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

/**
 * The pointer's place in the panel under it, or null.
 * @param {MouseEvent} event
 */
function locate(event) {
  for (const panel of panels()) {
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(panel.getScreenCTM()?.inverse());
    const box = panel.viewBox.baseVal;
    if (at.x >= box.x && at.x < box.x + box.width && at.y >= box.y && at.y < box.y + box.height) return at;
  }
  return null;
}

function showView() {
  for (const panel of panels()) {
    const [width, height] = [panel.width.baseVal.value, panel.height.baseVal.value];
    view.x = Math.max(0, Math.min(view.x, width - width / view.zoom));
    view.y = Math.max(0, Math.min(view.y, height - height / view.zoom));
    panel.setAttribute("viewBox", `${view.x} ${view.y} ${width / view.zoom} ${height / view.zoom}`);
  }
  figure.classList.toggle("zoomed", view.zoom > 1);
}

/**
 * @param {MouseEvent} event
 * @param {number} factor
 */
function zoom(event, factor) {
  const at = locate(event);
  if (!at) return;
  event.preventDefault();
  const next = Math.max(1, Math.min(32, view.zoom * factor));
  view.x = at.x - ((at.x - view.x) * view.zoom) / next;
  view.y = at.y - ((at.y - view.y) * view.zoom) / next;
  view.zoom = next;
  showView();
}

/**
 * The mark under the pointer, or -1.
 * @param {FrameSet} set
 * @param {MouseEvent} event
 */
function markAt(set, event) {
  if (!set.area || !set.hits) return event.target instanceof SVGUseElement ? Number(event.target.href.baseVal.slice(2)) : -1;
  const at = locate(event);
  if (!at) return -1;
  const [left, top, width, height, columns, rows] = set.area;
  const column = Math.floor(((at.x - left) / width) * columns);
  const row = Math.floor(((at.y - top) / height) * rows);
  return column >= 0 && column < columns && row >= 0 && row < rows ? set.hits[row * columns + column] : -1;
}

/**
 * @param {FrameSet} set
 * @param {Frame} frame
 * @param {MouseEvent} event
 */
function showTip(set, frame, event) {
  const mark = markAt(set, event);
  tip.hidden = mark < 0;
  if (mark < 0) return;
  const size = set.sizes[mark];
  const data = (frame.dataSvg === null ? set.frames[0] : frame).data;
  tip.textContent = [
    size > 1 ? `${set.ids[mark]} and ${size - 1} more, averaged` : set.ids[mark],
    ...(data ? [`data ${data[mark] ?? "missing"}`] : []),
    `fit ${frame.fit[mark] ?? "missing"}`,
    `region ${frame.regions[mark]}${size > 1 ? " (of the first)" : ""}`,
  ].join("\n");
  tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20)}px`;
  tip.style.top = `${Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 4)}px`;
}

/** @param {Frame} frame */
function showFrame(frame) {
  for (const [id, drawing] of Object.entries({ data: frame.dataSvg, fit: frame.fitSvg, marker: frame.markerSvg })) {
    const group = document.getElementById(id);
    if (group && drawing !== null) group.innerHTML = drawing;
  }
  showView();
}

unpack().then((set) => {
  const control = /** @type {HTMLInputElement | null} */ (document.getElementById("frame"));
  const frame = () => set.frames[Number(control?.value ?? 0)];
  control?.addEventListener("input", () => showFrame(frame()));
  figure.addEventListener("pointermove", (event) => {
    if (event.buttons === 1 && locate(event)) {
      const scale = panels()[0].getScreenCTM()?.a ?? 1;
      view.x -= event.movementX / scale;
      view.y -= event.movementY / scale;
      showView();
    }
    showTip(set, frame(), event);
  });
  figure.addEventListener("pointerdown", (event) => showTip(set, frame(), event));
  figure.addEventListener("pointerleave", (event) => (tip.hidden = event.pointerType === "mouse"));
  figure.addEventListener("dblclick", (event) => zoom(event, event.shiftKey ? 0.5 : 2));
  figure.addEventListener("wheel", (event) => event.ctrlKey && zoom(event, 2 ** (-event.deltaY / 200)), { passive: false });
  addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    view.zoom = 1;
    showView();
  });
  figure.dataset.ready = "true";
});
