// One node's attributes, scores, ranks and history, in a dialog. It has an entry in the browser's
// history, so that Back closes it.
const dialog = byId('detail');

function openDetail(node) {
  history.pushState({ choices, node: node.index }, '');
  showDetail(node);
}

function followHistory() {
  const node = nodes[history.state?.node];
  if (node) showDetail(node);
  else dialog.close();
}

addEventListener('popstate', followHistory);
dialog.addEventListener('close', () => !dialog.open && history.state?.node !== undefined && history.back());
dialog.addEventListener('click', ({ target, clientX, clientY }) => {
  const { left, right, top, bottom } = target.getBoundingClientRect();
  const outside = clientX < left || clientX > right || clientY < top || clientY > bottom;
  if (target === dialog && outside) dialog.close();
});

function attributesOf(node) {
  const named = table.attributes.map((name, i) => [name, node.attributes[i]]).filter(([, value]) => value !== null);
  return [...(node.label === printable(node.id) ? [] : [['id', node.id]]), ...named].map((pair) => pair.map(printable));
}

function showDetail(node) {
  const content = byId('detail-metrics');
  content.querySelectorAll('.chart').forEach(erase);
  content.replaceChildren();
  byId('detail-title').textContent = node.label;
  const edges = coverage.wholeGraph ? `${counted(node.degree, 'edge')} at the last window` : '';
  byId('detail-hint').textContent = node.present ? edges : 'No longer in the graph';
  byId('detail-attributes').replaceChildren(...figures(attributesOf(node)));
  if (!dialog.open) dialog.showModal();
  const field = listedOnly && !coverage.endsWithRun ? 'among the listed nodes with a score' : `of ${whole.format(lastWindow.nodes)}`;
  for (const metric of metrics) {
    const [score, rank] = [node.scores[metric.index], node.ranks[metric.index]];
    const interval = intervalOf(score, metric, lastFrame);
    const standing = score === null ? '' : formatScore(score) + (interval ? formatInterval(interval) : '') + (rank ? `, rank ${whole.format(rank)} ${field}` : '');
    content.append(element('h3', '', metric.fullTitle, element('span', '', standing)));
    if (hasHistory) drawHistory(content, node, metric);
  }
}

function drawHistory(content, node, metric) {
  const points = historyOf(node, metric);
  if (points.length === 0) return;
  const plot = content.appendChild(element('div', 'chart'));
  const [first, last] = [frameEnds[0], frameEnds[lastFrame]];
  draw(plot, {
    ...overTime(first, last, { splitNumber: 3 }),
    series: [staircase(points, colours.get(node.index) ?? theme.accent, { areaStyle: { opacity: 0.1 } })],
  });
  // Before the node's first point, the chart's first window stands for the time without a score.
  const moments = points[0][0] > first ? [[first, null], ...points] : points;
  const value = element('b', 'value');
  const controls = scrubber(plot, {
    name: `${metric.title} of ${node.label} over time`,
    ends: moments.map(([end]) => end),
    show: (index) => (value.textContent = moments[index][1] === null ? 'no score' : formatScore(moments[index][1])),
  });
  controls.firstChild.after(value);
  content.append(controls);
}
