// Switches the tables between rounded figures and those of summary.csv.
{
  const rounded = new Map();
  document.getElementById("precise")?.addEventListener("change", (event) => {
    for (const cell of document.querySelectorAll("td[data-mean]")) {
      if (!event.target.checked) {
        cell.replaceChildren(...rounded.get(cell));
        continue;
      }
      rounded.set(cell, [...cell.childNodes]);
      const { mean, low, high, n } = cell.dataset;
      const interval = document.createElement("small");
      interval.textContent = low === "" ? ` n = ${n}` : ` ${low} to ${high}, n = ${n}`;
      cell.replaceChildren(mean, interval);
    }
  });
}

// A table that is wider than the page puts its intervals under its figures. If that
// is not enough, each row becomes a block, in which each figure has its heading.
function fitTables() {
  for (const box of document.querySelectorAll(".scroll")) {
    const overflows = () => box.scrollWidth > box.clientWidth + 1;
    box.classList.remove("narrow", "stacked");
    box.classList.toggle("narrow", overflows());
    const headings = box.querySelector("thead tr")?.cells;
    if (!headings || !overflows()) continue;
    for (const cell of box.querySelectorAll("td")) cell.dataset.label = headings[cell.cellIndex]?.textContent ?? "";
    box.classList.replace("narrow", "stacked");
  }
}
fitTables();
window.addEventListener("resize", fitTables);
document.addEventListener("toggle", fitTables, true);
document.getElementById("precise")?.addEventListener("change", fitTables);
