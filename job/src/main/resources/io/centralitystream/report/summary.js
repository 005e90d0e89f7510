// The banner, the notices below it, and the list of what the page leaves out.
const lagging = run.minChange > 0 && run.emit === 'changes' && (hasHistory || !coverage.endsWithRun);
const bySample = run.estimates && run.sample > 0;

function showSummary() {
  const input = printable(run.input);
  const name = input === '-' ? 'Standard input' : input.split(/[/\\]/).filter(Boolean).pop() ?? input;
  document.title = `${name}: centrality report`;
  byId('title').textContent = name;
  byId('title').title = input;
  byId('span').textContent = spanOfRun();
  byId('options').append(...optionsOfRun().map((option) => element('li', '', option)));
  byId('totals').append(...figures(totalsOfRun()));
  byId('notices').append(...notices().map((text) => element('p', 'notice', text)));
  byId('omissions').append(...omissions().map((text) => element('li', '', text)));
  byId('about').hidden = nodes.length === 0;
}

function spanOfRun() {
  if (timeline.totals.windows > 1) {
    const first = hasHistory ? frameEnds[0] : timeline.windows[0].end;
    return `Centrality from ${formatTime(first)} to ${formatTime(lastWindow.end)}`;
  }
  const dated = lastWindow && !countsSeconds;
  return dated ? `Centrality at ${formatTime(lastWindow.end)}` : 'Centrality of one graph';
}

function optionsOfRun() {
  return [
    run.directed ? 'directed' : 'undirected',
    run.directed && `distances ${run.direction === 'in' ? 'to' : 'from'} each node`,
    run.weights === 'none' ? 'no weights' : `weights as ${run.weights}s`,
    run.windowMillis > 0 && `windows of ${run.windowMonths > 0 ? counted(run.windowMonths, 'month') : formatOption(run.windowMillis)}`,
    run.calendar && `calendar of ${run.calendar}`,
    run.edgeTtlMillis > 0 && `edges last ${formatOption(run.edgeTtlMillis)}`,
    ...pairsThatCount(),
    run.normalize && 'normalized',
    run.damping > 0 && `damping ${run.damping}`,
    listedOnly && `updates of ${counted(run.nodes.length, 'listed node')}`,
    lagging && `changes above ${formatShare(run.minChange)}`,
    bySample && `estimated from ${counted(run.sample, 'source')}`,
    run.error > 0 && `betweenness to within ${run.error}`,
    !run.estimates && !lagging && 'exact scores',
  ].filter(Boolean);
}

function pairsThatCount() {
  const source = ({ column, file }) => printable(column || file.split(/[/\\]/).pop() || 'a table');
  return [
    run.sourceWeights && `sources weighted by ${source(run.sourceWeights)}`,
    run.targetWeights && `targets weighted by ${source(run.targetWeights)}`,
    run.demand && `demand from ${source(run.demand)}`,
    run.noThrough && `no way through ${source(run.noThrough)}`,
    run.keptNodes && 'nodes kept without edges',
  ];
}

function totalsOfRun() {
  return [
    ['nodes', whole.format(lastWindow?.nodes ?? 0)],
    ['edges', whole.format(lastWindow?.edges ?? 0)],
    [timeline.totals.windows === 1 ? 'window' : 'windows', whole.format(timeline.totals.windows)],
    ['computing', formatDuration(timeline.totals.millis)],
  ];
}

function notices() {
  if (!lastWindow) {
    return [coverage.finished
      ? 'The input gave no edge, so there are no scores to show.'
      : 'No window has been written yet. Make the report again once the job has taken a checkpoint.'];
  }
  return [
    !coverage.finished && `The run has not ended. This is what it had written up to ${formatTime(timeline.ofRun.last)}.`,
    ...delayNotices(coverage.delays),
    ...coverage.optionChanges.map(printable),
    timeline.totals.windows < timeline.ofRun.windows
      && `This page shows ${whole.format(timeline.totals.windows)} of the run’s ${counted(timeline.ofRun.windows, 'window')}, `
      + `which end from ${formatTime(timeline.ofRun.first)} to ${formatTime(timeline.ofRun.last)}.`,
    coverage.missing && printable(coverage.missing),
    ...metrics.filter((metric) => !metric.ranked).map((metric) =>
      `${metric.title} is in the table, but is not ranked: that takes the number of nodes that each node reaches. Add reach to the run’s --metrics.`),
    topOnly && hasHistory && metrics.length > 0
      && `With --emit ${run.emit}, a node has a history only while it was in that top, so the charts and the risers and fallers know no others.`,
    !coverage.finished && run.emit === 'final' && 'With --emit final, scores are written only at the end.',
    lastWindow.nodes === 0 && 'The graph is empty at the last window.',
    run.error > 0 && `Betweenness is estimated from ${counted(lastWindow.pairs, 'sampled pair')}. In each window, with a probability of ${formatShare(run.confidence)}, `
      + `every normalized score is within ${run.error} of the exact one. The rankings give the intervals; ~ marks a place that may belong higher.`,
    bySample && `The ${run.error > 0 ? 'other ' : ''}scores that need shortest paths are estimates from ${counted(run.sample, 'source')}.`,
    listedOnly && metrics.length > 0 && 'With --nodes, only the listed nodes have a history, and the charts rank them among themselves.'
      + (coverage.endsWithRun ? ' The table has the scores and ranks of the whole graph.' : ''),
    lagging && (metrics.length > 0 || !coverage.endsWithRun)
      && `With --min-change, ${coverage.endsWithRun ? 'the scores before the last window' : 'the scores'} may be off by `
      + `${formatShare(run.minChange)}, so close ones may be out of order. Changes within that margin are not listed.`,
  ].filter(Boolean);
}

function delayNotices(delays) {
  return !delays ? [] : [
    !coverage.finished && `Those scores were ${formatDuration(delays.ageMillis)} old when they left the job, with ${counted(delays.waiting, 'window')} waiting, `
      + `and ${formatDuration(Math.max(0, coverage.madeAt - lastWindow.end))} old when this page was made.`,
    delays.skipped > 0 && `To catch up, the job took ${counted(delays.skipped, 'window')} as part of a later one.`,
    delays.late > 0 && `${counted(delays.late, 'late event')} went into a later window.`,
  ];
}

function omissions() {
  const windows = timeline.totals.windows;
  const listed = nodes.filter((node) => node.present).length;
  const rawCloseness = nodes.some((node) => node.raw.some((score) => score !== null));
  return [
    hasHistory && metrics.length > 0 && frameEnds.length < windows
      && `Scores are shown at ${frameEnds.length} of the ${counted(windows, 'window')}, so a brief peak between two of them is missed.`,
    run.emit === 'final' && windows > 1 && 'The run used --emit final, so its scores have no history.',
    lastWindow && listed < lastWindow.nodes
      && `The table lists ${whole.format(listed)} of the ${counted(lastWindow.nodes, 'node')}: ${metrics.length ? 'the highest in each metric' : 'those at the busiest edges'}, and those in the charts.`,
    hasHistory && metrics.length > 0 && timeline.windows.some((window) => window.removed > 0)
      && 'Nodes that are gone are listed only as far as there is room.',
    table.step > 1 && `The ${table.detailed} nodes most prominent in the charts have their whole history; the others have one point in ${table.step}.`,
    nodes.some((node) => node.cut) && `Ids are cut to ${counted(table.longestId, 'character')}.`,
    timeline.group > 1 && `Of every ${counted(timeline.group, 'window')}, the charts of size and work show the one that took longest.`,
    !coverage.wholeGraph && 'The graph is too large to hold here, so the table does not count each node’s edges.',
    edgeMetrics.length > rankedEdges.length && !coverage.wholeGraph && 'On a graph this large, edges are ranked only at the end of a run.',
    rankedEdges.length > 0 && timeline.totals.windows > 1 && run.emit !== 'final' && 'Edges are ranked at the last window only; edge-updates/ has their earlier scores.',
    drawable.some((metric) => metric.network.nodes.length < lastWindow.nodes)
      && 'The drawing has only the top nodes and their highest-scoring neighbours, and its distances are not to scale.',
    rawCloseness && 'The raw closeness of the output, 1/S, puts two-node islands first. So it is drawn and ranked in a form that also counts the r nodes reached. The table has both.',
    !coverage.reachIsExact && 'On this large directed graph, the number of nodes that each node reaches was sampled, so normalized closeness and its ranks are approximate here. scores.csv is in the exact order.',
    'Numbers are rounded. The CSV files beside this page have them in full.',
  ].filter(Boolean);
}
