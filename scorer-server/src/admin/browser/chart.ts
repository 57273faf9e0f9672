/** Draws the overview's table as stacked bars. Without this script the table stays open. */

/*! Includes uPlot, copyright Leon Sorokin, under the MIT licence. */
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";

const HEIGHT_PX = 220;
/** The table's columns, from the bottom of a bar to its top. */
const LAYERS = [
  { label: "Allow", colour: "--bar-allow" },
  { label: "Monitor", colour: "--bar-monitor" },
  { label: "Challenge", colour: "--bar-challenge" },
  { label: "Block", colour: "--bar-block" },
];

interface Step {
  unixS: number;
  words: string;
  counts: number[];
}

function read(row: Element): Step {
  const time = row.querySelector("time");
  return {
    unixS: Date.parse(time?.dateTime ?? "") / 1000,
    words: time?.textContent ?? "",
    counts: [...row.querySelectorAll("data")].map((cell) => Number(cell.value)),
  };
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

function colour(name: string): () => string {
  return () => getComputedStyle(document.documentElement).getPropertyValue(name);
}

function layer(steps: Step[], place: number): uPlot.Series {
  const { label = "", colour: name = "" } = LAYERS[place] ?? {};
  const shown = (index: number | null) => (index === null ? steps : steps.slice(index, index + 1));
  return {
    label,
    fill: colour(name),
    width: 0,
    paths: uPlot.paths.bars?.({ size: [0.78, 48] }),
    points: { show: false },
    value: (_plot, _top, _series, index) =>
      sum(shown(index).map(({ counts }) => counts[place] ?? 0)).toLocaleString("en"),
  };
}

function axes(): uPlot.Axis[] {
  const axis = {
    stroke: colour("--soft"),
    font: `12px ${colour("--sans")()}`,
    ticks: { show: false },
  };
  const utc = (options: Intl.DateTimeFormatOptions) =>
    new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", ...options });
  const [day, hour] = [utc({ day: "numeric", month: "short" }), utc({ timeStyle: "short" })];
  const short = new Intl.NumberFormat("en", { notation: "compact" });
  return [
    {
      ...axis,
      size: 28,
      space: 90,
      grid: { show: false },
      values: (_, ticks) => ticks.map((s) => (s % 86_400 ? hour : day).format(s * 1000)),
    },
    {
      ...axis,
      size: 44,
      space: 40,
      incrs: [0, 1, 2, 3, 4, 5, 6, 7, 8].flatMap((power) => [1, 2, 5].map((n) => n * 10 ** power)),
      grid: { stroke: colour("--rule"), width: 1 },
      values: (_, ticks) => ticks.map((count) => short.format(count)),
    },
  ];
}

function draw(holder: HTMLElement, steps: Step[]): void {
  const times = steps.map(({ unixS }) => unixS);
  const half = ((times[1] ?? 0) - (times[0] ?? 0)) / 2;
  // The tallest is drawn first, and the lower layers over it.
  const places = [...LAYERS.keys()].reverse();
  const tops = places.map((place) => steps.map(({ counts }) => sum(counts.slice(0, place + 1))));
  const size = () => ({ width: holder.clientWidth, height: HEIGHT_PX });
  const options: uPlot.Options = {
    ...size(),
    tzDate: (unixS) => uPlot.tzDate(new Date(unixS * 1000), "Etc/UTC"),
    cursor: { y: false, points: { show: false }, drag: { x: false } },
    scales: {
      x: { range: (_, least, most) => [least - half, most + half] },
      y: { range: (_, _least, most) => [0, Math.max(most, 1) * 1.05] },
    },
    axes: axes(),
    series: [
      { label: "From", value: (_plot, _time, _series, index) => steps[index ?? 0]?.words ?? "" },
      ...places.map((place) => layer(steps, place)),
    ],
  };
  const plot = new uPlot(options, [times, ...tops], holder);
  plot.setLegend({ idx: undefined });
  new ResizeObserver(() => {
    plot.setSize(size());
  }).observe(holder);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
    plot.redraw();
  });
}

const holder = document.querySelector<HTMLElement>(".chart");
const table = document.querySelector<HTMLDetailsElement>(".chart + details");
if (holder && table) {
  // The table says the same, to those who cannot see the chart.
  holder.ariaHidden = "true";
  draw(holder, [...table.querySelectorAll("tbody tr")].map(read));
  table.open = false;
}
