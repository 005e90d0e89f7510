// The ranking of the edges at the last window, in two columns.
const EDGES_IN_A_COLUMN = 10;
const rankedEdges = edgeMetrics.filter((metric) => metric.best.length > 0);

function showEdges() {
  byId('edges-metric').hidden = rankedEdges.length === 1;
  metricSwitch(byId('edges-metric'), rankedEdges, (chosen) => showBusiest(rankedEdges[chosen]));
}

function showBusiest(metric) {
  const scope = listedOnly && !coverage.endsWithRun ? ' Only the edges at the listed nodes have scores here.' : '';
  byId('edges-hint').textContent = `${metric.title} at the last window. ${metric.meaning}${scope}`;
  const scores = metric.best.map((edge) => edge.score);
  const intervals = scores.map((score) => intervalOf(score, metric, lastFrame));
  const lines = metric.best.map(({ source, target, score, label }, place) => {
    const ends = element('div', 'ends', nodeButton(nodes[source]), element('span', 'muted', edgeMark), nodeButton(nodes[target]));
    if (label) ends.append(fitted(element('span', 'node id aside'), printable(label)));
    return rankedLine(ends, score, scores, metric, theme.accent, intervals[place], intervals[place - 1]);
  });
  byId('busiest').replaceChildren(element('ol', '', ...lines.slice(0, EDGES_IN_A_COLUMN)), element('ol', '', ...lines.slice(EDGES_IN_A_COLUMN)));
}
