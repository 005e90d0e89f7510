// For each metric, the top nodes' scores over time beside their ranking.
function showLeaders() {
  if (listedOnly) byId('leaders').querySelector('h2').textContent = 'Top of the listed nodes';
  const cards = byId('leader-cards');
  cards.classList.toggle('still', !hasHistory);
  function show() {
    byId('leaders-hint').textContent = (hasHistory
      ? 'Click or tap a chart, or use the arrow keys on it, for the ranking at that time. Choose a node for its history.'
      : 'The highest scores in each metric.') + amongCategory();
    cards.querySelectorAll('.chart').forEach(erase);
    cards.replaceChildren();
    const leaders = rankedMetrics.map(leadersOf);
    colourTops(leaders.map(({ latest }) => latest));
    rankedMetrics.forEach((metric, i) => leaders[i].latest.length && (hasHistory ? showRace : showRanking)(metric, leaders[i]));
  }
  onCategory.push(show);
  show();
}

function metricHeading(metric) {
  return [element('h3', '', metric.title), element('p', '', metric.meaning)];
}

function places(metric, { nodes: best, scores, frame }) {
  const intervals = scores.map((score) => intervalOf(score, metric, frame));
  return best.map((index, place) => {
    const row = rankedLine(nodeButton(nodes[index]), scores[place], scores, metric, colourOf(nodes[index]), intervals[place], intervals[place - 1]);
    row.dataset.node = index;
    return row;
  });
}

function showRanking(metric, { standings, home }) {
  const ranking = element('ol', '', ...places(metric, standings[home]));
  byId('leader-cards').append(element('div', 'card', ...metricHeading(metric), ranking));
}

function showRace(metric, { standings, home, latest, former }) {
  const plot = element('div', 'chart');
  const ranking = element('ol');
  const left = element('div', '', ...metricHeading(metric), plot);
  const card = element('div', 'card race', left, element('div', '', ranking));
  if (former.length) card.append(formerLeaders(former));
  byId('leader-cards').append(card);

  const range = settledRange(latest, metric);
  if (range) left.querySelector('p').append(' The axis leaves out early extremes.');
  const featured = [...latest, ...former];
  const chart = draw(plot, {
    ...overTime(frameEnds[0], frameEnds[lastFrame], { scale: true, ...range }),
    series: featured.map((index, place) => raceLine(index, metric, place, former.includes(index))),
  });
  ranking.before(scrubber(plot, {
    name: `${metric.title} of the top nodes over time`,
    ends: standings.map(({ frame }) => frameEnds[frame]),
    first: frameEnds[0],
    home,
    show(index) {
      ranking.replaceChildren(...places(metric, standings[index]));
      return standings[index].nodes.slice(0, 3).map((node) => nodes[node].label).join(', ') || 'no scores';
    },
  }));
  let lit = NaN;
  function light({ type, target }) {
    const node = type === 'mouseleave' ? NaN : Number(target.closest('[data-node]')?.dataset.node);
    if (!Object.is(node, lit)) spotlight(chart, featured, node);
    lit = node;
  }
  for (const type of ['mouseover', 'mouseleave', 'focusin']) card.addEventListener(type, light);
}

// The first, tiny graphs can have scores that would flatten all the rest. Then the axis follows
// the last nine tenths of the frames.
function settledRange(leaders, metric) {
  const points = leaders.flatMap((index) => historyOf(nodes[index], metric)).filter(([, score]) => score !== null);
  const extent = (some) => [Math.min, Math.max].map((pick) => pick(...some.map(([, score]) => score)));
  const [lowest, highest] = extent(points);
  const [low, high] = extent(points.filter(([end]) => end >= frameEnds[Math.floor(lastFrame / 10)]));
  if (!(high > low && 2 * (high - low) < highest - lowest)) return null;
  const decade = 10 ** Math.floor(Math.log10((high - low) / 5));
  const interval = [1, 2, 5, 10].map((times) => times * decade).find((step) => 5 * step >= high - low);
  return { min: Math.floor(low / interval) * interval, max: Math.ceil(high / interval) * interval, interval };
}

function raceLine(index, metric, place, ledEarlier) {
  const settings = { z: 30 - place, emphasis: { disabled: true } };
  if (ledEarlier) settings.lineStyle = { width: 1.5, type: 'dotted' };
  const colour = ledEarlier ? theme.quiet : colourOf(nodes[index]);
  return staircase(historyOf(nodes[index], metric), colour, settings);
}

function formerLeaders(former) {
  const buttons = former.map((index) => {
    const made = nodeButton(nodes[index]);
    made.dataset.node = index;
    return made;
  });
  return element('div', 'former', 'Led earlier:', ...buttons);
}

// Fades all lines but one node's, or none if that node has no line.
function spotlight(chart, featured, node) {
  const opacity = (index) => ({ opacity: index === node || !featured.includes(node) ? 1 : 0.12 });
  chart.setOption({ series: featured.map((index) => ({ lineStyle: opacity(index), itemStyle: opacity(index) })) });
}
