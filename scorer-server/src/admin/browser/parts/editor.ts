/** Line numbers for a text area, and links that go to a line. */

export function enhanceEditor(editor: HTMLElement): void {
  const [area, numbers] = [editor.querySelector("textarea"), editor.querySelector("pre")];
  if (!area || !numbers?.parentElement) return;
  const links = [...document.querySelectorAll<HTMLElement>("[data-line]")];
  const lineHeight = parseFloat(getComputedStyle(area).lineHeight);
  let marked = new Set(links.map((link) => Number(link.dataset.line)));

  // Only the lines in view, since a policy with long lists has very many.
  const draw = (): void => {
    const first = Math.floor(area.scrollTop / lineHeight);
    const inView = Math.ceil(area.clientHeight / lineHeight);
    const length = Math.min(inView, area.value.split("\n").length - first);
    const lines = Array.from({ length }, (_, index) => {
      const line = document.createElement(marked.has(first + index + 1) ? "mark" : "span");
      line.textContent = `${first + index + 1}\n`;
      return line;
    });
    numbers.replaceChildren(...lines);
    numbers.style.transform = `translateY(${first * lineHeight - area.scrollTop}px)`;
  };
  numbers.parentElement.hidden = false;
  new ResizeObserver(draw).observe(area);
  area.addEventListener("scroll", draw);
  area.addEventListener("input", () => {
    marked = new Set();
    draw();
  });

  for (const link of links) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      const lines = area.value.split("\n").slice(0, Number(link.dataset.line));
      const end = lines.join("\n").length;
      area.focus();
      area.setSelectionRange(end - (lines.at(-1)?.length ?? 0), end);
      area.scrollTop = (lines.length - 5) * lineHeight;
    });
  }
}
