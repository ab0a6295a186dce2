/* global document */
// Sorting and filtering. The page reads well without them.
for (const heading of document.querySelectorAll('.sortable th')) {
  heading.addEventListener('click', () => {
    const sign = heading.ariaSort === 'ascending' ? -1 : 1;
    for (const other of heading.parentElement.children) other.ariaSort = null;
    heading.ariaSort = sign > 0 ? 'ascending' : 'descending';
    const body = heading.closest('table').tBodies[0];
    const compare = (a, b) => (a.dataset.sort ? a.dataset.sort - b.dataset.sort : a.textContent.localeCompare(b.textContent));
    body.append(...[...body.rows].sort((a, b) => sign * compare(a.cells[heading.cellIndex], b.cells[heading.cellIndex])));
  });
}
document.querySelector('#filter')?.addEventListener('input', ({ target }) => {
  for (const item of document.querySelectorAll('[data-name]')) {
    item.hidden = !item.dataset.name.toLowerCase().includes(target.value.trim().toLowerCase());
  }
});
