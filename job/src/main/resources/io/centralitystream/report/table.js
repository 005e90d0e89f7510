// The sortable, searchable table of nodes.
const ROWS_ON_A_PAGE = 15;
const naturally = new Intl.Collator('en', { numeric: true }).compare;

function tableColumns() {
  const numeric = (title, valueOf, cell) => ({
    title,
    firstOrder: 'descending',
    compare: (a, b) => (valueOf(a) ?? -1) - (valueOf(b) ?? -1),
    cell: cell ?? ((node) => element('td', 'muted', formatScore(valueOf(node)))),
  });
  const name = {
    title: 'Node',
    firstOrder: 'ascending',
    compare: (a, b) => naturally(a.id, b.id),
    cell: (node) => element('td', '', nodeButton(node)),
  };
  const scores = metrics.map((metric, i) => numeric(
    metric.title + (metric.form ? ` (${metric.form})` : ''),
    (node) => node.scores[i],
    (node) => scoreCell(node, i)));
  const raw = nodes.some((node) => node.raw !== null) ? [numeric('Raw closeness', (node) => node.raw)] : [];
  const edges = numeric('Edges', (node) => node.degree,
    (node) => element('td', 'muted', node.degree ? whole.format(node.degree) : 'gone'));
  return [name, ...scores, ...raw, edges];
}

function scoreCell(node, metric) {
  const content = element('div', '', element('span', '', formatScore(node.scores[metric])));
  if (hasHistory) content.append(sparkline(historyOf(node, metric), frameEnds[0]));
  return element('td', 'score', content);
}

function showTable() {
  const columns = tableColumns();
  const view = { column: columns[1], order: 'descending', first: 0 };
  const headings = columns.map((column) => element('th', '', button('', column.title, () => sortBy(column))));
  byId('nodes').querySelector('thead').append(element('tr', '', ...headings));

  function sortBy(column) {
    const reversed = view.order === 'ascending' ? 'descending' : 'ascending';
    view.order = column === view.column ? reversed : column.firstOrder;
    view.column = column;
    showFrom(0);
  }
  function showFrom(first) {
    view.first = first;
    headings.forEach((heading, i) => {
      heading.ariaSort = columns[i] === view.column ? view.order : null;
    });
    const found = matches(byId('search').value.trim(), view);
    const shown = found.slice(first, first + ROWS_ON_A_PAGE);
    byId('nodes').querySelector('tbody').replaceChildren(...shown.map((node) => tableRow(node, columns)));
    byId('row-count').textContent = found.length
      ? `${whole.format(first + 1)} to ${whole.format(first + shown.length)} of ${counted(found.length, 'node')}`
      : `None of the ${counted(nodes.length, 'node')} on this page matches.`;
    byId('previous').disabled = first === 0;
    byId('next').disabled = first + ROWS_ON_A_PAGE >= found.length;
  }
  byId('search').addEventListener('input', () => showFrom(0));
  byId('previous').addEventListener('click', () => showFrom(view.first - ROWS_ON_A_PAGE));
  byId('next').addEventListener('click', () => showFrom(view.first + ROWS_ON_A_PAGE));
  showFrom(0);
}

// A node with exactly the id that was typed comes first, or "7" would be lost among "17" and "70".
function matches(query, { column, order }) {
  const wanted = query.toLowerCase();
  const sign = order === 'ascending' ? 1 : -1;
  return nodes
    .filter((node) => node.label.toLowerCase().includes(wanted))
    .sort((a, b) => (b.label === query) - (a.label === query) || sign * column.compare(a, b));
}

function tableRow(node, columns) {
  const row = element('tr', '', ...columns.map((column) => column.cell(node)));
  row.addEventListener('click', ({ target }) => target.closest('button') || showDetail(node));
  return row;
}

