// A click on a column's header sorts the table by it, and another click turns the order around.
const collator = new Intl.Collator("en", { numeric: true });

function keyOf(cell) {
  const text = cell.dataset.order ?? cell.textContent;
  return { text, number: cell.dataset.order || cell.classList.contains("n") ? parseFloat(text) : NaN };
}

// Cells without a number come last in either direction.
function compare(a, b, sign) {
  if (isNaN(a.number) !== isNaN(b.number)) return isNaN(a.number) ? 1 : -1;
  return sign * (isNaN(a.number) ? collator.compare(a.text, b.text) : a.number - b.number);
}

for (const header of document.querySelectorAll("table.sortable th")) {
  const button = document.createElement("button");
  button.append(...header.childNodes);
  header.append(button);
  button.addEventListener("click", () => {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of header.parentElement.children) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const body = header.closest("table").tBodies[0];
    const rows = [...body.rows].map((row) => ({ row, key: keyOf(row.cells[header.cellIndex]) }));
    rows.sort((a, b) => compare(a.key, b.key, sign));
    for (const { row } of rows) body.append(row);
  });
}
