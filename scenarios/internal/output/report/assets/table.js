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
