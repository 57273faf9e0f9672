/** Replays a drawn pointer path at its own pace, with long rests cut short. */

const LONGEST_REST_MS = 500;
const SVG = "http://www.w3.org/2000/svg";

interface Moment {
  x: number;
  y: number;
  /** Since the replay began. */
  ms: number;
  startsStroke: boolean;
}

function momentsOf(drawing: Element): Moment[] {
  const moments: Moment[] = [];
  let [ms, lastMs] = [0, Infinity];
  for (const line of drawing.querySelectorAll("polyline")) {
    (line.dataset.ms ?? "").split(" ").forEach((time, index) => {
      const { x, y } = line.points.getItem(index);
      ms += Math.min(Math.max(Number(time) - lastMs, 0), LONGEST_REST_MS);
      lastMs = Number(time);
      moments.push({ x, y, ms, startsStroke: index === 0 });
    });
  }
  return moments;
}

/** The moments up to a time, and the place between the last of them and the next. */
function until(moments: Moment[], ms: number): Moment[] {
  const past = moments.filter((moment) => moment.ms <= ms);
  const [last, next] = [past.at(-1), moments[past.length]];
  if (!last || !next || next.startsStroke) return past;
  const between = (from: number, to: number) =>
    from + ((to - from) * (ms - last.ms)) / (next.ms - last.ms);
  return [...past, { ...next, x: between(last.x, next.x), y: between(last.y, next.y) }];
}

export function offerReplay(drawing: HTMLElement): void {
  const moments = momentsOf(drawing);
  const endMs = moments.at(-1)?.ms;
  if (!endMs) return;
  const add = (name: string) => {
    const path = drawing.appendChild(document.createElementNS(SVG, "path"));
    path.classList.add(name);
    return path;
  };
  const [trace, pointer] = [add("trace"), add("pointer")];
  const button = document.createElement("button");
  button.className = "button small replay";
  drawing.after(button);

  let frame = 0;
  const setPlaying = (isPlaying: boolean) => {
    cancelAnimationFrame(frame);
    drawing.classList.toggle("playing", isPlaying);
    button.textContent = isPlaying ? "Stop" : "Replay";
  };
  const show = (startedMs: number) => {
    const ms = performance.now() - startedMs;
    const shown = until(moments, ms);
    const steps = shown.map(({ x, y, startsStroke }) => `${startsStroke ? "M" : "L"}${x} ${y}`);
    trace.setAttribute("d", steps.join(""));
    pointer.setAttribute("d", `M${steps.at(-1)?.slice(1) ?? "0 0"}h.01`);
    if (ms > endMs + LONGEST_REST_MS) setPlaying(false);
    else frame = requestAnimationFrame(show.bind(null, startedMs));
  };
  setPlaying(false);
  button.addEventListener("click", () => {
    const starts = !drawing.classList.contains("playing");
    setPlaying(starts);
    if (starts) show(performance.now());
  });
}
