// What Findings.java gathered. Nodes are numbered by their row in the table, their metrics in the
// order of the folder's columns, and frames are the windows at which scores were kept.
const report = JSON.parse(document.getElementById('data').textContent);
const { run, coverage, timeline, table, metrics, edges: edgeMetrics } = report;
const frameEnds = timeline.frames;
const lastFrame = frameEnds.length - 1;
const lastWindow = timeline.windows[timeline.windows.length - 1];
const hasHistory = frameEnds.length > 1;
const topOnly = run.emit.startsWith('top');
const topSize = run.emit.slice('top:'.length);
const listedOnly = run.nodes.length > 0;
const edgeMark = run.directed ? '→' : '–';

metrics.forEach((metric, index) => { metric.index = index; });
for (const metric of [...metrics, ...edgeMetrics]) {
  Object.assign(metric, metric.column);
  metric.title = titleOf(metric.name, run.weights);
  metric.form = [metric.form, metric.estimated && 'estimated'].filter(Boolean).join(', ');
  metric.fullTitle = metric.title + (metric.form ? ` (${metric.form})` : '');
  metric.meaning = metric.description + (metric.form ? ` (${metric.form}).` : '.');
}
const rankedMetrics = metrics.filter((metric) => metric.ranked);

// A node goes by its label, with its id where that alone would not tell it from another.
const bearers = new Map();
for (const { id, label } of table.rows) bearers.set(label ?? id, (bearers.get(label ?? id) ?? 0) + 1);
const nameOf = ({ id, label }) => (label !== null && label !== id && bearers.get(label) > 1 ? `${label} (${id})` : label ?? id);
const nodes = table.rows.map((row, index) => ({ ...row, index, label: printable(nameOf(row)) }));

function bytesOf(base64) {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
}

// A score from its 32 bits, or null. Histories.java has the encoding.
const unpacking = new DataView(new ArrayBuffer(8));
function unpacked(bits) {
  unpacking.setUint32(0, bits >>> 1);
  unpacking.setUint32(4, bits << 31);
  const score = unpacking.getFloat64(0);
  if (!Number.isFinite(score)) return null;
  // A large score is shown in full, so the digits that were not stored become zeros.
  return score < 1e6 ? score : Number(score.toPrecision(6));
}

const stepOf = (node) => (node.index < table.detailed ? 1 : table.step);

// A node's [window end, score or null] from its first frame on.
function historyOf(node, metric) {
  const stored = node.stored ??= new DataView(bytesOf(node.history).buffer);
  const points = [];
  for (let at = 4 * metric.index; at < stored.byteLength; at += 4 * metrics.length) {
    points.push([frameEnds[lastFrame - points.length * stepOf(node)], unpacked(stored.getUint32(at))]);
  }
  return points.reverse();
}

// The ends of an estimate's interval at a frame, as in ErrorBound.java; null for an exact score.
function intervalOf(score, metric, frame) {
  const { scale, spread: a, tolerance } = metric.bounds?.[frame] ?? {};
  if (!a || score === null) return null;
  const mean = score / scale;
  const below = Math.sqrt(2 * a * mean + (4 * a * a) / 9) - (2 * a) / 3;
  const above = a + Math.sqrt(2 * a * mean + a * a);
  return [Math.max(0, mean - Math.min(below, tolerance)) * scale, (mean + Math.min(above, tolerance)) * scale];
}

// Times this near the epoch count seconds from some start; they are no dates in 1970.
const countsSeconds = timeline.windows.every((window) => Math.abs(window.end) < 365 * DAY);

function formatTime(millis) {
  if (countsSeconds) return `${(millis / SECOND).toLocaleString('en-US')} s`;
  const [day, time] = new Date(millis).toISOString().slice(0, -1).split('T');
  if (millis % DAY === 0 && (run.windowMonths > 0 || run.windowMillis % DAY === 0)) return day;
  return `${day} ${time.replace(/(:00)?\.000$/, '')}`;
}
